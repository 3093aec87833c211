package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// A Rule is one that vsgen wants in the file.
type Rule struct {
	Kind, Name, Bzl string
	Attrs           []Attr // in buildifier's order, without name
	Site            *diag.Site
	// Symbols are the constants that its attributes name, each as a literal.
	Symbols []Symbol
	// Replaces is set for the alias of a shared target. It is the rule that would be there without sharing.
	Replaces *Rule

	printed   []byte
	printedAs string
}

// An Attr is an attribute that vsgen wants, in canonical form.
type Attr struct {
	Name string
	// Operands are joined by +. An empty list among them is owned but not written.
	Operands []build.Expr
	// Texts, if set, stands for one operand, a list of these strings. Most rules
	// are only printed, so its nodes are made when a merge needs them.
	Texts []string
	// IsList says that the value is a list, to which a person can add operands.
	IsList bool
	// Sorted says that the order of items does not matter, and Labels that
	// they are files or labels, which have several spellings.
	Sorted, Labels bool
	// Distinct says that Bazel refuses a label that is given twice, and ByFile
	// that it refuses a generated file beside the rule that makes it.
	Distinct, ByFile bool
	// Globbed, if set, reports whether a glob among the operands takes a file.
	Globbed func(file string) bool
}

// attr returns the attribute called name, or nil, also if r is nil.
func (r *Rule) attr(name string) *Attr {
	if r == nil {
		return nil
	}
	if i := slices.IndexFunc(r.Attrs, func(a Attr) bool { return a.Name == name }); i >= 0 {
		return &r.Attrs[i]
	}
	return nil
}

// makeNodes gives every attribute its operands. The rule may be nil.
func (r *Rule) makeNodes() {
	if r == nil {
		return
	}
	for i := range r.Attrs {
		if attr := &r.Attrs[i]; attr.Texts != nil {
			attr.Operands, attr.Texts = []build.Expr{syntax.Strings(attr.Texts)}, nil
		}
	}
	r.Replaces.makeNodes()
}

// print returns the marker and the rule as a new file has them.
func (r *Rule) print(callee string) []byte {
	if r.printedAs == callee {
		return r.printed
	}
	args := append(make([]syntax.Keyed, 0, 1+len(r.Attrs)), syntax.Keyed{Name: "name", Value: syntax.String(r.Name)})
	m := marker.Marker{Rule: r.Name, Symbols: r.symbolNames(), Attrs: make([]marker.Attr, len(r.Attrs))}
	for i := range r.Attrs {
		attr := &r.Attrs[i]
		arg := syntax.Keyed{Name: attr.Name, Texts: attr.Texts}
		arg.Value, m.Attrs[i] = attr.fresh()
		if arg.Value != nil || arg.Texts != nil {
			args = append(args, arg)
		}
	}
	text := append(m.Append(make([]byte, 0, r.roughSize())), '\n')
	r.printed, r.printedAs = append(syntax.AppendRule(text, callee, args), '\n'), callee
	return r.printed
}

// roughSize returns about how long the printed rule is.
func (r *Rule) roughSize() int {
	const ofAttr, aroundItem = 48, 12
	size := ofAttr * (1 + len(r.Attrs))
	for _, attr := range r.Attrs {
		for _, text := range attr.Texts {
			size += len(text) + aroundItem
		}
	}
	return size
}

// fresh returns the value of the operands, or nil if none is to be written, and its entry in the marker.
func (a *Attr) fresh() (build.Expr, marker.Attr) {
	var space [2]operand
	operands := space[:0]
	for _, e := range a.Operands {
		operands = append(operands, operand{expr: e, kind: kindOf(e), owned: true})
	}
	return assemble(a.Name, operands)
}
