package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/glob"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/marker"
	"github.com/vsgen/vsgen/internal/syntax"
)

// withoutRepeats returns the wanted operands less the labels that a person has
// listed in the same attribute, since Bazel refuses a label that is given twice.
func (a *attrMerger) withoutRepeats(operands []operand) []build.Expr {
	if !a.want.Labels {
		return a.want.Operands
	}
	inHandList := map[string]bool{}
	var files []string // that a glob would take too
	for _, o := range operands {
		list, ok := o.expr.(*build.ListExpr)
		if !ok {
			continue
		}
		for _, item := range list.List {
			text, ok := item.(*build.StringExpr)
			if !ok || o.owned && !isKept(item) {
				continue
			}
			if !o.owned || o.wanted == 0 {
				inHandList[a.keyOf(item)] = true
			}
			if file, local := label.Key(a.Package, text.Value); local && a.want.Globbed != nil && a.want.Globbed(file) {
				files = append(files, file)
			}
		}
	}
	if len(inHandList)+len(files) == 0 {
		return a.want.Operands
	}
	wanted := slices.Clone(a.want.Operands)
	for i, want := range wanted {
		if list, ok := want.(*build.ListExpr); ok {
			wanted[i] = &build.ListExpr{List: slices.DeleteFunc(slices.Clone(list.List), func(item build.Expr) bool { return inHandList[a.keyOf(item)] })}
		} else if call, ok := want.(*build.CallExpr); ok && kindOf(call) == marker.Glob {
			wanted[i] = excluding(call, files)
		}
	}
	return wanted
}

// excluding returns one of vsgen's globs with those of files that it takes among its excludes.
func excluding(call *build.CallExpr, files []string) build.Expr {
	exclude := (&build.Rule{Call: call}).AttrStrings("exclude")
	count := len(exclude)
	for _, file := range files {
		if slices.ContainsFunc(build.Strings(call.List[0]), func(pattern string) bool { return glob.Includes(pattern, file) }) {
			exclude = append(exclude, file)
		}
	}
	if len(exclude) == count {
		return call
	}
	slices.SortFunc(exclude, syntax.CompareItems)
	others := slices.DeleteFunc(slices.Clone(call.List), func(arg build.Expr) bool { return syntax.KeywordOf(arg) == "exclude" })
	return syntax.Call("glob", append(others, syntax.Keyword("exclude", syntax.Strings(slices.Compact(exclude))))...)
}
