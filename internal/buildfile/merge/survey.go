package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// A Survey is what people have written in a build file. A merge keeps all of
// that, so a file's survey is the same before vsgen writes it and after,
// but for [File.Misread].
type Survey struct {
	Rules []Written
	// Defaults holds the arguments of the call of package.
	Defaults WrittenAttrs
	// Opaque says that the file has statements whose targets only Bazel can tell,
	// or could not be read.
	Opaque bool
}

// A Written is a hand-written rule, or what people have done to a generated one.
type Written struct {
	Name string
	// Kind is the name that the rule has in Bzl, the file that it is loaded from, if any.
	Kind, Bzl string
	Site      *diag.Site
	Attrs     WrittenAttrs
	// Marked says that vsgen wrote the rule, Kept that it must leave it alone,
	// and Edited that some part of it is a person's.
	Marked, Kept, Edited bool
	// Altered says that a generated rule has more hand edits than added attributes.
	Altered bool
	// Starred says that the rule has more arguments than can be read.
	Starred bool
}

// Stays reports whether the rule is still there after a merge that does not want it.
func (w Written) Stays() bool { return !w.Marked || w.Kept }

// Outs returns the files that the rule declares.
func (w Written) Outs() []string {
	var outs []string
	for _, attr := range w.Attrs {
		if (attr.Name == "out" || attr.Name == "outs") && w.Kind != "vs_compile" {
			outs = append(outs, attr.Texts()...)
		}
	}
	return outs
}

// A WrittenAttr is an attribute, or a person's part of one that vsgen owns.
type WrittenAttr struct {
	Name string
	syntax.Contents
	// Atom is the value, if that is a name or a number. A variable of the file stands for its own value.
	Atom string
	// Owned says that the contents are in addition to vsgen's, and Kept that they are instead.
	Owned, Kept bool
}

// WrittenAttrs are the attributes of one call.
type WrittenAttrs []WrittenAttr

// Get returns the attribute called name, or nil.
func (attrs WrittenAttrs) Get(name string) *WrittenAttr {
	if i := slices.IndexFunc(attrs, func(a WrittenAttr) bool { return a.Name == name }); i >= 0 {
		return &attrs[i]
	}
	return nil
}

// Texts returns the strings of the attribute called name, if there is one.
func (attrs WrittenAttrs) Texts(name string) []string {
	if attr := attrs.Get(name); attr != nil {
		return attr.Texts()
	}
	return nil
}

// Survey returns what people have written in the file.
func (f *File) Survey() *Survey {
	if f.parsed == nil && isAllGenerated(f.text) {
		return &Survey{}
	}
	return f.parse().survey(false)
}

// AsItStands is like [File.Survey], but takes all of the file for hand-written.
// That is how Bazel sees it.
func (f *File) AsItStands() *Survey { return f.parse().survey(true) }

// makeNoTargets are the calls without a name that declare no rule.
var makeNoTargets = []string{"exports_files", "licenses", "package", "print"}

func (m *merger) survey(whole bool) *Survey {
	survey := &Survey{Opaque: m.found.Err() != nil}
	for _, stmt := range m.file.Stmt {
		switch stmt := stmt.(type) {
		case *build.CallExpr:
			if syntax.Callee(stmt) == "package" {
				survey.Defaults = m.written(&statement{call: stmt}, true).Attrs
			}
			if (&build.Rule{Call: stmt}).ExplicitName() == "" && !slices.Contains(makeNoTargets, syntax.Callee(stmt)) {
				survey.Opaque = true
			}
		case *build.AssignExpr:
			survey.Opaque = survey.Opaque || holdsNamedCall(stmt.RHS)
		case *build.CommentBlock, *build.LoadStmt, *build.StringExpr:
		default:
			survey.Opaque = true
		}
	}
	for _, s := range m.statements {
		w := m.written(s, whole)
		if w.Edited {
			from := m.originOf(w.Kind)
			w.Kind, w.Bzl = from.kind, from.bzl
			survey.Rules = append(survey.Rules, w)
		}
	}
	return survey
}

// holdsNamedCall reports whether e calls something with a name, as in _ = [rule(name = n) for n in NAMES].
func holdsNamedCall(e build.Expr) (found bool) {
	build.Walk(e, func(node build.Expr, _ []build.Expr) { found = found || syntax.KeywordOf(node) == "name" })
	return found
}

func (m *merger) written(s *statement, whole bool) Written {
	w := Written{Name: s.name, Kind: syntax.Callee(s.call), Site: m.siteOf(s.call), Marked: s.marker != nil && !whole, Kept: s.kept(), Edited: true}
	managed := w.Marked && !w.Kept
	if managed {
		site, _ := m.handEdit(s)
		w.Edited = site != nil
		if !w.Edited {
			return w
		}
		site, _ = m.alteration(s)
		w.Altered = site != nil
	}
	for _, arg := range s.call.List {
		assign, ok := arg.(*build.AssignExpr)
		if !ok {
			w.Starred = true
			continue
		}
		attr := WrittenAttr{Name: syntax.KeywordOf(arg), Atom: m.variables.Atom(assign.RHS), Kept: isKept(arg)}
		parts := []build.Expr{assign.RHS}
		if managed && !attr.Kept {
			var entry marker.Attr
			entry, attr.Owned = s.marker.Attr(attr.Name)
			if attr.Owned {
				parts = handParts(assign.RHS, entry)
			}
		}
		if attr.Name != "name" && len(parts) > 0 {
			attr.Contents = m.variables.Read(parts...)
			w.Attrs = append(w.Attrs, attr)
		}
	}
	return w
}

// handParts returns what people have added to a value that vsgen owns.
func handParts(value build.Expr, entry marker.Attr) []build.Expr {
	if paren, ok := value.(*build.ParenExpr); ok {
		return handParts(paren.X, entry)
	}
	operands := split(value)
	claimByPlace(operands, slotsOf(entry))
	var parts []build.Expr
	for _, o := range operands {
		parts = append(parts, byHand(o)...)
	}
	return parts
}
