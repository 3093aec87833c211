package distinct

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// Among returns operands, all of them vsgen's, with each label given once. A glob
// goes before a list, a list before a select, and a rule before its outputs. The
// globs must not overlap.
func (s *Set) Among(operands []build.Expr) []build.Expr {
	operands = slices.Clone(operands)
	var lists, selects []int
	for i, e := range operands {
		if _, isList := e.(*build.ListExpr); isList {
			lists = append(lists, i)
		} else if syntax.Branches(e) != nil {
			selects = append(selects, i)
		} else if len(operands) > 1 {
			s.Add(syntax.Variables(nil).Read(e))
		}
	}
	for _, i := range lists {
		operands[i] = s.take(operands[i])
	}
	if s.byFile {
		for _, i := range lists {
			operands[i] = s.withoutOutputs(operands[i])
		}
	}
	for n, i := range selects {
		operands[i] = mapBranches(operands[i], func(branch *build.KeyValueExpr) build.Expr { return s.branch(branch.Value) })
		for _, earlier := range selects[:n] {
			if areInStep(operands[earlier], operands[i]) {
				operands[earlier], operands[i] = s.joinSelects(operands[earlier], operands[i])
			} else {
				operands[i] = s.afterSelect(operands[earlier], operands[i])
			}
		}
	}
	return operands
}

// ArePlainlyDistinct reports whether texts are files, or labels in their one spelling,
// in strict order. That is most lists, and they need no set.
func (p *Package) ArePlainlyDistinct(texts []string) bool {
	for i, text := range texts {
		if text == "" || text[0] == '@' {
			return false
		}
		if key, _ := p.Key(text); text[0] == '/' && key != text {
			return false
		}
		if i > 0 && (label.Is(texts[i-1]) != label.Is(text) || syntax.CompareItems(texts[i-1], text) >= 0) {
			return false
		}
	}
	return true
}

// take adds the items of a list to the set, and returns those that were new to it.
func (s *Set) take(e build.Expr) build.Expr {
	list, _ := e.(*build.ListExpr)
	taken := &build.ListExpr{List: make([]build.Expr, 0, len(list.List))}
	for _, item := range list.List {
		if text, ok := item.(*build.StringExpr); ok {
			if s.Has(text.Value) {
				continue
			}
			s.add(text.Value)
		}
		taken.List = append(taken.List, item)
	}
	return taken
}

// withoutOutputs drops from a list the outputs of rules that the set has.
func (s *Set) withoutOutputs(e build.Expr) build.Expr {
	list, _ := e.(*build.ListExpr)
	return &build.ListExpr{List: slices.DeleteFunc(list.List, func(item build.Expr) bool {
		text, ok := item.(*build.StringExpr)
		if !ok {
			return false
		}
		key, _ := s.pkg.Key(text.Value)
		rule, generated := s.pkg.maker[key]
		return generated && rule != key && s.lists(rule)
	})}
}

// branch returns the value of a branch without repeats of the set, or of itself.
func (s *Set) branch(value build.Expr) build.Expr {
	terms := s.fresh().Among(termsOf(s.Without(value)))
	value = terms[0]
	for _, term := range terms[1:] {
		value = sum(value, term)
	}
	return value
}

func termsOf(e build.Expr) []build.Expr {
	if sum, ok := e.(*build.BinaryExpr); ok {
		return append(termsOf(sum.X), sum.Y)
	}
	return []build.Expr{e}
}

func branchOf(e, condition build.Expr) *build.KeyValueExpr {
	branches := syntax.Branches(e).List
	if i := slices.IndexFunc(branches, func(b *build.KeyValueExpr) bool { return syntax.Equal(b.Key, condition) }); i >= 0 {
		return branches[i]
	}
	return nil
}

// areInStep reports whether two selects have the same conditions.
func areInStep(a, b build.Expr) bool {
	branches := syntax.Branches(b).List
	lacks := func(branch *build.KeyValueExpr) bool { return branchOf(a, branch.Key) == nil }
	return len(syntax.Branches(a).List) == len(branches) && !slices.ContainsFunc(branches, lacks)
}

// joinSelects returns two selects that are in step with no label in both. Bazel
// refuses that even under conditions that exclude each other, so then the first takes all.
func (s *Set) joinSelects(earlier, later build.Expr) (first, second build.Expr) {
	later = mapBranches(later, func(branch *build.KeyValueExpr) build.Expr {
		given := s.fresh()
		given.Add(syntax.Variables(nil).Read(branchOf(earlier, branch.Key).Value))
		return given.Without(branch.Value)
	})
	anywhere := s.fresh()
	anywhere.Add(syntax.Variables(nil).Read(earlier))
	if !slices.ContainsFunc(s.pkg.labelsIn(later), anywhere.Has) {
		return earlier, later
	}
	first = mapBranches(earlier, func(branch *build.KeyValueExpr) build.Expr {
		value := branch.Value
		for _, term := range termsOf(branchOf(later, branch.Key).Value) {
			value = sum(value, term)
		}
		return value
	})
	return first, mapBranches(later, func(*build.KeyValueExpr) build.Expr { return &build.ListExpr{} })
}

// afterSelect returns the select later without what the select earlier is sure
// to give with each branch. What it only may give is doubtful: whether two
// conditions can hold together is known to Bazel alone.
func (s *Set) afterSelect(earlier, later build.Expr) build.Expr {
	before := syntax.Branches(earlier).List
	given := make([]*Set, len(before))
	for i, branch := range before {
		given[i] = s.fresh()
		given[i].Add(syntax.Variables(nil).Read(branch.Value))
	}
	return mapBranches(later, func(branch *build.KeyValueExpr) build.Expr {
		always := s.fresh()
		for _, text := range s.pkg.labelsIn(branch.Value) {
			has := func(set *Set) bool { return set.Has(text) }
			if !slices.ContainsFunc(given, func(set *Set) bool { return !has(set) }) {
				always.add(text)
			} else if slices.ContainsFunc(given, has) {
				*s.Doubtful = append(*s.Doubtful, text)
			}
		}
		return always.Without(branch.Value)
	})
}

// labelsIn returns the labels of a value, with the files that its globs take now.
func (p *Package) labelsIn(value build.Expr) []string {
	contents := syntax.Variables(nil).Read(value)
	labels := contents.Texts()
	for _, g := range contents.Globs {
		labels = append(labels, slices.DeleteFunc(p.Files(), func(file string) bool { return !g.Takes(file) })...)
	}
	return labels
}
