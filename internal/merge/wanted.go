package merge

import (
	"bytes"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/marker"
	"github.com/vsgen/vsgen/internal/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// A Rule is one that vsgen wants in the file.
type Rule struct {
	Kind, Name, Bzl string
	Attrs           []Attr // in buildifier's order, without name
	Site            *diag.Site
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

// print returns the marker and the rule as a new file has them.
func (r *Rule) print(callee string) []byte {
	if r.printedAs == callee {
		return r.printed
	}
	args := append(make([]syntax.Keyed, 0, 1+len(r.Attrs)), syntax.Keyed{Name: "name", Value: syntax.String(r.Name)})
	m := marker.Marker{Rule: r.Name, Attrs: make([]marker.Attr, len(r.Attrs))}
	for i := range r.Attrs {
		var v build.Expr
		v, m.Attrs[i] = r.Attrs[i].fresh()
		if v != nil {
			args = append(args, syntax.Keyed{Name: r.Attrs[i].Name, Value: v})
		}
	}
	var space [2048]byte
	text := append(m.Append(space[:0]), '\n')
	text = append(syntax.AppendRule(text, callee, args), '\n')
	r.printed, r.printedAs = bytes.Clone(text), callee
	return r.printed
}

// fresh returns the value, or nil if nothing is to be written, and its entry in the marker.
func (a *Attr) fresh() (build.Expr, marker.Attr) {
	var space [2]operand
	operands := space[:0]
	for _, e := range a.Operands {
		operands = append(operands, operand{expr: e, kind: kindOf(e), owned: true})
	}
	return assemble(a.Name, operands)
}
