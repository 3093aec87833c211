package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// withoutRepeats returns wanted less the labels that a person has given among
// operands, since Bazel refuses a label that is given twice.
func (a *attrMerger) withoutRepeats(operands []operand, wanted []build.Expr) []build.Expr {
	if !a.want.Distinct {
		return wanted
	}
	a.warnOfRepeatsByHand(operands)
	var trimmed []build.Expr
	for j := range wanted {
		given := a.Labels.NewSet(a.want.ByFile)
		for _, o := range operands {
			// What is kept in vsgen's own list or select is matched with the wanted item there.
			if o.wanted != j+1 || kindOf(wanted[j]) == marker.Glob {
				given.Add(a.variables.Read(byHand(o)...))
			}
		}
		if given.IsEmpty() {
			continue
		}
		if trimmed == nil {
			trimmed = slices.Clone(wanted)
		}
		trimmed[j] = given.Without(wanted[j])
		a.yielded = append(a.yielded, given)
		for _, rule := range *given.Doubtful {
			a.report(diag.Warningf(a.siteOf(operands[0].expr), "%s of %s gets %s, and by hand one of its outputs again", a.want.Name, a.name, rule).
				Fix("Remove the output: Bazel may refuse a file that is given twice."))
		}
	}
	if trimmed == nil {
		return wanted
	}
	return trimmed
}

// warnOfRepeatsByHand is for a label in two operands that vsgen may not change.
func (a *attrMerger) warnOfRepeatsByHand(operands []operand) {
	given := a.Labels.NewSet(false)
	for _, o := range operands {
		contents := a.variables.Read(byHand(o)...)
		if i := slices.IndexFunc(contents.Texts(), given.Has); i >= 0 {
			twice := contents.Texts()[i]
			a.report(diag.Warningf(a.siteOf(o.expr), "%s of %s has %q twice, in parts that are not vsgen's", a.want.Name, a.name, twice).
				Fix("Remove one: Bazel refuses that."))
		}
		given.Add(contents)
	}
}

// byHand returns what a person has put in an operand: all of it, or of one of
// vsgen's the items that are kept and what is added to a branch.
func byHand(o operand) []build.Expr {
	if !o.owned || isKept(o.expr) {
		return []build.Expr{o.expr}
	}
	var parts []build.Expr
	if list, ok := o.expr.(*build.ListExpr); ok {
		for _, item := range list.List {
			if isKept(item) {
				parts = append(parts, item)
			}
		}
	}
	branches := syntax.Branches(o.expr)
	if branches == nil {
		return parts
	}
	for _, branch := range branches.List {
		hasList := false
		for _, term := range split(branch.Value) {
			term.owned = !isKept(branch) && (term.kind == marker.Glob || term.kind == marker.List && !hasList)
			hasList = hasList || term.kind == marker.List
			for _, part := range byHand(term) {
				parts = append(parts, syntax.Call("select", &build.DictExpr{List: []*build.KeyValueExpr{{Key: branch.Key, Value: part}}}))
			}
		}
	}
	return parts
}
