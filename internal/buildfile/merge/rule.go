package merge

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// A ruleMerger merges one rule of the file with the one that vsgen wants.
type ruleMerger struct {
	*merger
	*statement
	owned   marker.Marker // what the marker is to say
	changes int
	orphans []build.Comment   // of attributes and operands that are gone
	copied  [][2]int          // the spans that are printed verbatim
	listed  map[string]string // the attribute that each wanted file is in; made when first needed
}

// movedFrom reports whether the rule still has a file, in an attribute other than attr.
func (r *ruleMerger) movedFrom(attr, file string) bool {
	if r.listed == nil {
		r.listed = map[string]string{}
		for _, other := range r.wanted.Attrs {
			for _, operand := range other.Operands {
				for _, text := range build.Strings(operand) {
					r.listed[text] = other.Name
				}
			}
		}
	}
	return cmp.Or(r.listed[file], attr) != attr
}

func (m *merger) update(s *statement, callee string) {
	start, end := s.call.Span()
	if s.marker == nil && !m.adopt(s) {
		return
	}
	if s.comment.Token != "" && bytes.Equal(m.source[s.comment.Start.Byte:end.Byte], bytes.TrimSuffix(s.wanted.print(callee), []byte("\n"))) {
		return
	}
	s.wanted.makeNodes()
	r := &ruleMerger{merger: m, statement: s, owned: marker.Marker{Rule: s.name, Symbols: s.wanted.symbolNames()}}
	found, harmless := len(m.found), s.becomesAliasUnedited()
	call := r.mergeCall(callee)
	if harmless {
		m.found = append(m.found[:found], slices.DeleteFunc(m.found[found:], func(d *diag.Diagnostic) bool { return d.Severity == diag.Note })...)
	}
	slices.SortFunc(r.owned.Attrs, func(a, b marker.Attr) int { return syntax.CompareAttrs(s.wanted.Kind, a.Name, b.Name) })
	switch text := r.owned.String(); {
	case s.comment.Token == "":
		m.layout.replace(start.Byte, start.Byte, []byte(text+"\n"))
	case text != s.marker.String():
		m.layout.replace(s.comment.Start.Byte, s.comment.Start.Byte+len(strings.TrimSpace(s.comment.Token)), []byte(text))
	}
	if r.changes > 0 {
		r.dropCopiedComments(call)
		m.layout.replaceExpr(s.call, build.FormatString(call))
	}
}

// isStandIn reports whether the rule stands for one other, as a shared target does.
func (s *statement) isStandIn() bool {
	rule := &build.Rule{Call: s.call}
	return rule.Kind() == "alias" || rule.Kind() == "test_suite" && len(rule.AttrStrings("tests")) == 1
}

// becomesAliasUnedited reports whether the rule is to become an alias, and is now
// just what vsgen would write without sharing. Then it loses nothing of a person's.
func (s *statement) becomesAliasUnedited() bool {
	replaced := s.wanted.Replaces
	if replaced == nil || syntax.Callee(s.call) != replaced.Kind {
		return false
	}
	return !slices.ContainsFunc(s.call.List, func(arg build.Expr) bool {
		assign, isKeyword := arg.(*build.AssignExpr)
		attr := replaced.attr(syntax.KeywordOf(arg))
		if !isKeyword || attr == nil {
			return syntax.KeywordOf(arg) != "name"
		}
		v, _ := attr.fresh()
		return v == nil || !syntax.Equal(assign.RHS, v)
	})
}

// adopt takes over a hand-written rule, if the merge is forced.
func (m *merger) adopt(s *statement) bool {
	d := diag.Errorf(m.siteOf(s.call), "the hand-written rule %s has the name of a generated one", s.name).
		See(s.wanted.Site, "the generated one comes from here")
	if start, _ := s.call.Span(); !m.layout.startsLine(start.Byte) {
		m.report(d.Fix("Rename it, or put it on a line of its own and run with -force."))
		return false
	}
	s.marker = &marker.Marker{Rule: s.name}
	return m.conflict(d.Fix(`Rename it, mark it "# keep" to use it instead, or run with -adopt to have vsgen take it over.`))
}

func (r *ruleMerger) mergeCall(callee string) *build.CallExpr {
	call := syntax.Call(callee)
	if old := syntax.Callee(r.call); old != callee {
		r.changes++
		if old != "filegroup" && !r.isStandIn() { // a unit is a filegroup until it has an adapter
			r.noteLoss(diag.Notef(r.siteOf(r.call), "%s changes from %s to %s", r.name, old, callee).
				Fix(`To keep a rule as it is, put "# keep" above it.`))
		}
	}
	var names []string // of the arguments in call, "" for a positional one
	present := map[string]bool{}
	for _, arg := range r.call.List {
		name := syntax.KeywordOf(arg)
		if present[name] && name != "" {
			r.report(diag.Errorf(r.siteOf(arg), "rule %s sets %s twice", r.name, name).Fix("Remove one."))
		}
		present[name] = true
		if unary, ok := arg.(*build.UnaryExpr); ok && unary.Op[0] == '*' && unary.X != nil {
			// The stars are printed by buildtools, which knows that no comma may follow.
			starred := &build.UnaryExpr{Comments: unary.Comments, Op: unary.Op, X: r.verbatim(unary.X)}
			call.List, names = append(call.List, starred), append(names, unary.Op)
		} else if merged := r.mergeArgument(name, arg); merged != nil {
			call.List, names = append(call.List, merged), append(names, name)
		}
	}
	for i := range r.wanted.Attrs {
		attr := &r.wanted.Attrs[i]
		if present[attr.Name] {
			continue
		}
		v, entry := attr.fresh()
		r.owned.Attrs = append(r.owned.Attrs, entry)
		if v != nil {
			at := slices.IndexFunc(names, func(name string) bool {
				return name != "" && (name[0] == '*' || syntax.CompareAttrs(r.wanted.Kind, name, attr.Name) > 0)
			})
			if at < 0 {
				at = len(names)
			}
			call.List, names = slices.Insert(call.List, at, build.Expr(syntax.Keyword(attr.Name, v))), slices.Insert(names, at, attr.Name)
			r.changes++
		}
	}
	call.End.Before = slices.Concat(r.call.End.Before, r.orphans)
	return call
}

// mergeArgument returns what is to stand in place of arg, or nil.
func (r *ruleMerger) mergeArgument(name string, arg build.Expr) build.Expr {
	entry, owned := r.marker.Attr(name)
	want := r.wanted.attr(name)
	unshared := cmp.Or(r.wanted.Replaces.attr(name), want)
	if want == nil {
		want = &Attr{Name: name, Labels: holdsFiles(name)}
	}
	assign, _ := arg.(*build.AssignExpr)
	if !owned && unshared == nil || isKept(arg) {
		if owned {
			r.owned.Attrs = append(r.owned.Attrs, entry)
		}
		if r.adopted[arg] {
			r.changes++
		}
		return r.verbatim(arg)
	}
	if !owned && !r.mayAdopt(assign, unshared) {
		return arg
	}
	before := r.changes
	a := &attrMerger{ruleMerger: r, want: want, entry: entry, adopting: !owned}
	a.quiet = r.isStandIn() && (name == "actual" || name == "tests") && syntax.Callee(r.call) != r.wanted.Kind
	a.isAdopted = r.adopted[arg]
	v, isGone := a.merge(assign.RHS)
	if a.isAdopted && !isGone && holdsKeep(v) {
		r.changes++
	}
	switch {
	case r.changes == before:
		return r.verbatim(arg)
	case isGone:
		assign.RHS = v
		r.orphans = append(r.orphans, commentOut(assign)...)
		return nil
	}
	assign.RHS = v
	return assign
}

func holdsFiles(attr string) bool { return attr == "hdrs" || syntax.HoldsLabels("", attr) }

func (r *ruleMerger) mayAdopt(assign *build.AssignExpr, want *Attr) bool {
	v, _ := want.fresh()
	if v == nil {
		v = &build.ListExpr{}
	}
	return syntax.Equal(assign.RHS, v) || r.conflict(
		diag.Errorf(r.siteOf(assign), "%s of %s was added by hand, and vsgen now wants to write it differently", want.Name, r.name).
			Fix(`Move the value to VARIANTS.star, mark the attribute "# keep", or run with -adopt to have vsgen take it over.`))
}

// remove takes out a generated rule that vsgen no longer writes.
func (m *merger) remove(s *statement) {
	if site, what := m.handEdit(s); site != nil && !m.conflict(
		diag.Errorf(site, "vsgen no longer writes %s, but the rule has a hand-added %s", s.name, what).
			Fix(`Move the edit elsewhere, put "# keep" above the rule, or run with -force to remove it.`)) {
		return
	}
	for _, comment := range append(slices.Clip(s.call.Before), s.comment) {
		if !isDirective(comment) {
			m.layout.replace(m.layout.lineStart(comment.Start.Byte), m.layout.lineEnd(comment.Start.Byte), nil)
		}
	}
	m.removed = append(m.removed, s.name)
	m.layout.remove(s.call)
}

// handEdit finds something in a generated rule that vsgen did not write.
func (m *merger) handEdit(s *statement) (*diag.Site, string) {
	for _, arg := range s.call.List {
		name := syntax.KeywordOf(arg)
		if _, owned := s.marker.Attr(name); !owned && name != "name" {
			return m.siteOf(arg), strings.TrimSpace("attribute " + name)
		}
	}
	return m.alteration(s)
}

// alteration finds a hand edit that is no attribute of its own.
func (m *merger) alteration(s *statement) (*diag.Site, string) {
	for _, arg := range s.call.List {
		name := syntax.KeywordOf(arg)
		assign, isKeyword := arg.(*build.AssignExpr)
		if !isKeyword {
			return m.siteOf(arg), "argument"
		}
		entry, owned := s.marker.Attr(name)
		if !owned {
			continue
		}
		operands := split(assign.RHS)
		claimByPlace(operands, slotsOf(entry))
		if foreign := findForeign(assign.RHS); foreign != nil {
			return m.siteOf(foreign), "operand in " + name
		}
		if i := slices.IndexFunc(operands, func(o operand) bool { return !o.owned }); i >= 0 {
			return m.siteOf(operands[i].expr), "operand in " + name
		}
	}
	if comment, ok := findComment(s.call, func(c build.Comment) bool { return isText(c) && c != s.comment && !isDirective(c) }); ok {
		return syntax.Site(m.Path, comment.Start), "comment"
	}
	return nil, ""
}
