package merge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// To adopt a rule is to give it the marker and the "# keep" comments that it would have if vsgen
// had written it, and a person had then added the rest. The merge goes on as for any other rule.

// An adoption is that of one rule.
type adoption struct {
	*merger
	*statement
	// gets holds what the model adds, and overruled the attributes in which it has no say.
	gets, overruled []string
}

var keepComment = build.Comment{Token: "# keep"}

// adoptWhole takes over a hand-written rule, or those hand-added attributes of a generated one that vsgen now writes.
func (m *merger) adoptWhole(s *statement) {
	isNew := s.marker == nil
	if start, _ := s.call.Span(); isNew && !m.layout.startsLine(start.Byte) {
		return // which is then an error
	} else if why := m.whyNotAdopt(s); isNew && why != "" {
		s.call.Before, m.misread = append(s.call.Before, keepComment), true
		m.layout.replace(start.Byte, start.Byte, []byte(keepComment.Token+"\n"))
		m.report(diag.Notef(m.siteOf(s.call), `%s stays as it is, marked "# keep": %s`, s.name, why).Fix(adoptionRemedy))
		return
	}
	if isNew {
		s.marker = &marker.Marker{Rule: s.name}
	}
	s.wanted.makeNodes()
	s.adopted = map[build.Expr]bool{}
	a := &adoption{merger: m, statement: s}
	for _, arg := range s.call.List {
		assign, _ := arg.(*build.AssignExpr)
		name := syntax.KeywordOf(arg)
		if want := s.wanted.attr(name); name != "name" && !isKept(arg) && !s.marker.Owns(name) && (isNew || want != nil) {
			a.take(assign, want)
		}
	}
	for i := range s.wanted.Attrs {
		want := &s.wanted.Attrs[i]
		if v, _ := want.fresh(); isNew && v != nil && (&build.Rule{Call: s.call}).Attr(want.Name) == nil {
			a.gets = append(a.gets, want.Name+" = "+oneLine(v))
		}
	}
	// The survey has seen a hand-written rule, and not what is kept of it.
	m.misread = m.misread || len(s.adopted) > 0
	a.tell()
}

const adoptionRemedy = `Nothing is lost. Change the model if it should add less. Once it gives what is marked "# keep", remove the mark.`

func (a *adoption) tell() {
	if a.gets != nil {
		a.report(diag.Notef(a.siteOf(a.call), "%s gets %s", a.name, strings.Join(a.gets, "; ")).Fix(adoptionRemedy))
	}
	if a.overruled != nil {
		a.report(diag.Notef(a.siteOf(a.call), "%s keeps its own %s, and not the model's", a.name, spell.List(a.overruled)).Fix(adoptionRemedy))
	}
}

func oneLine(e build.Expr) string {
	text := strings.Join(strings.Fields(build.FormatString(e)), " ")
	return strings.NewReplacer("[ ", "[", ", ]", "]", "{ ", "{", ", }", "}").Replace(text)
}

// whyNotAdopt returns what would be lost of a rule, whatever is marked in it, or "".
func (m *merger) whyNotAdopt(s *statement) string {
	if slices.ContainsFunc(s.call.List, func(arg build.Expr) bool { return syntax.KeywordOf(arg) == "" }) {
		return "it has arguments without names"
	}
	own := m.originOf(syntax.Callee(s.call))
	// The @rules_* repositories are where the native rules have moved.
	isStandard := func(bzl string) bool { return bzl == "" || strings.HasPrefix(bzl, "@rules_") }
	if own.kind != s.wanted.Kind {
		return fmt.Sprintf("it is a %s, and the model has a %s", own.kind, s.wanted.Kind)
	}
	if !m.sameFile(own.bzl, s.wanted.Bzl) && (!isStandard(own.bzl) || !isStandard(s.wanted.Bzl)) {
		return fmt.Sprintf("the model loads %s from another file", own.kind)
	}
	return ""
}

// take takes over one attribute. want is nil if vsgen writes none of that name.
func (a *adoption) take(assign *build.AssignExpr, want *Attr) {
	name := syntax.KeywordOf(assign)
	a.adopted[assign] = true
	operands := split(assign.RHS)
	if want == nil && label.ReadingOf(name) == label.Labels && len(operands) == 1 && operands[0].kind == marker.List {
		want = &Attr{Name: name, IsList: true, Sorted: true, Labels: true} // so that vsgen can come to add to it
	}
	if want == nil {
		keep(assign)
		return
	}
	if v, entry := want.fresh(); v != nil && syntax.Equal(assign.RHS, v) {
		a.marker.Attrs = append(a.marker.Attrs, entry)
		return
	}
	if !a.canJoin(assign, operands, want) {
		keep(assign)
		a.overruled = append(a.overruled, name)
		return
	}
	a.claimOwn(operands, want)
	_, entry := assemble(name, operands)
	if !slices.ContainsFunc(operands, func(o operand) bool { return o.owned }) {
		entry.Operands = []marker.Operand{marker.Hand} // which claims nothing
	}
	a.marker.Attrs = append(a.marker.Attrs, entry)
	a.noteAdded(assign, want)
}

func keep(e build.Expr) {
	if comments := e.Comment(); len(comments.Suffix) == 0 {
		comments.Suffix = []build.Comment{keepComment}
	} else if !isKept(e) {
		comments.Before = append(comments.Before, keepComment)
	}
}

// canJoin reports whether an attribute can have both its own value and the wanted one. Labels can, if all are known. Where order
// counts, as in copts, each must be one list, and what the two share must be in the same order.
func (a *adoption) canJoin(assign *build.AssignExpr, operands []operand, want *Attr) bool {
	contents := a.variables.Read(assign.RHS)
	switch {
	case !want.IsList || want.Name == "visibility" || contents.Partial || slices.ContainsFunc(operands, func(o operand) bool { return o.op == "|" }):
		return false
	case want.Sorted || want.Distinct:
		return syntax.Atom(assign.RHS) != "None" && !slices.ContainsFunc(operands, func(o operand) bool { return o.kind == parenthesized })
	case len(operands) > 1 || operands[0].kind != marker.List || len(want.Operands) > 1 || kindOf(want.Operands[0]) != marker.List:
		return false
	}
	own, wanted := contents.Texts(), build.Strings(want.Operands[0])
	shared := func(texts, others []string) []string {
		return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return !slices.Contains(others, text) })
	}
	// Flags may come in pairs, which nothing must get between.
	return len(shared(own, wanted)) == 0 || isRunIn(own, wanted) || isRunIn(wanted, own)
}

func isRunIn(run, texts []string) bool {
	return strings.Contains("\x00"+strings.Join(texts, "\x00")+"\x00", "\x00"+strings.Join(run, "\x00")+"\x00")
}

// claimOwn takes for vsgen's the operands that it would write just so, and the first list, of which it keeps what is not wanted.
func (a *adoption) claimOwn(operands []operand, want *Attr) {
	keys := &attrMerger{ruleMerger: &ruleMerger{merger: a.merger}, want: want}
	isWanted := map[string]int{}
	for _, wanted := range want.Operands {
		if list, isList := wanted.(*build.ListExpr); isList {
			for _, item := range list.List {
				isWanted[keys.keyOf(item)]++
			}
		} else if i := slices.IndexFunc(operands, func(o operand) bool { return !o.owned && syntax.Equal(o.expr, wanted) }); i >= 0 {
			operands[i].owned = true
		}
	}
	i := slices.IndexFunc(operands, func(o operand) bool { return o.kind == marker.List })
	if i < 0 {
		return
	}
	operands[i].owned = true
	list, _ := operands[i].expr.(*build.ListExpr)
	for _, item := range list.List {
		key := keys.keyOf(item)
		if isWanted[key]--; isWanted[key] < 0 || key == "" {
			keep(item)
			list.ForceMultiLine = true
		}
	}
}

func (a *adoption) noteAdded(assign *build.AssignExpr, want *Attr) {
	own := a.variables.Read(assign.RHS)
	given := a.Labels.NewSet(false)
	given.Add(own)
	var added []string
	for _, wanted := range want.Operands {
		if want.Distinct {
			wanted = given.Without(wanted)
		}
		list, isList := wanted.(*build.ListExpr)
		if !isList && !slices.ContainsFunc(split(assign.RHS), func(o operand) bool { return syntax.Equal(o.expr, wanted) }) {
			added = append(added, oneLine(wanted))
		}
		for i := 0; isList && i < len(list.List); i++ {
			if text, isString := list.List[i].(*build.StringExpr); !isString || !slices.Contains(own.Texts(), text.Value) {
				added = append(added, oneLine(list.List[i]))
			}
		}
	}
	if added != nil {
		a.gets = append(a.gets, strings.Join(added, ", ")+" in "+want.Name)
	}
}
