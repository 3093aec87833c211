package draft

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// This file is for a directory that Bazel builds already.

// filesOf returns the sources of a hand-written rule.
func (d *Draft) filesOf(rule merge.Written) []string {
	var files []string
	for _, name := range []string{"hdrs", "srcs", "textual_hdrs"} {
		attr := cmp.Or(rule.Attrs.Get(name), &merge.WrittenAttr{})
		files = append(files, strs.Each(attr.Texts(), func(text string) string { return strings.TrimPrefix(text, ":") })...)
		for _, glob := range attr.Globs {
			files = append(files, strs.Where(d.Files, glob.Takes)...)
		}
	}
	return strs.Where(strs.Sorted(files), d.Has)
}

// doubtSecondSet tells of the rules that hold files already.
func (d *Draft) doubtSecondSet() {
	var holders []string
	for _, rule := range d.Rules {
		if len(d.filesOf(rule)) > 0 {
			holders = append(holders, rule.Name)
		}
	}
	if len(holders) > 0 {
		d.Caveat(`Hand-written rules hold these files already: %s. The model gives a second set of targets. `+
			`Delete the first, or have vsgen take it over, as "vsgen help adoption" shows.`, spell.List(holders))
	}
}

// ExternalLabels returns, for the imports that no file of the tree has, the labels in other repositories that the rules
// of their files depend on. nameOf gives the key for resolve, or "". A label that fits no import is among the others.
// aliases holds the names whose labels are called otherwise.
func (d *Draft) ExternalLabels(
	language *imports.Language, nameOf func(imports.Import) string, aliases map[string]string,
) (byName map[string]string, others []string) {
	byName = map[string]string{}
	for _, rule := range d.Rules {
		var names []string
		for _, file := range tree.WithExtension(d.filesOf(rule), language.Extensions...) {
			for _, imp := range d.ImportsOf(language, file) {
				names = append(names, nameOf(imp))
			}
		}
		names = strs.Without(strs.Sorted(names), []string{""})
		labels := strs.Where(rule.Attrs.Texts("deps"), func(text string) bool { return label.RepositoryOf(text) != "" })
		matched := matchLabels(names, labels, aliases)
		maps.Copy(byName, matched)
		others = append(others, labels...)
	}
	return byName, strs.Without(strs.Sorted(others), slices.Collect(maps.Values(byName)))
}

// matchLabels gives each name the label that has most words in common with it. If just one of each is left, they go together.
func matchLabels(names, labels []string, aliases map[string]string) map[string]string {
	matched := map[string]string{}
	for _, name := range names {
		best := 0
		for _, text := range labels {
			wanted := wordsOf(cmp.Or(aliases[name], name))
			shared := len(wanted) - len(strs.Without(wanted, wordsOf(text)))
			// Of two that share as much, the one with less else fits better.
			if score := 100*shared - len(wordsOf(text)); shared > 0 && score > best {
				matched[name], best = text, score
			}
		}
	}
	names, labels = strs.Without(names, slices.Collect(maps.Keys(matched))), strs.Without(labels, slices.Collect(maps.Values(matched)))
	if len(names) == 1 && len(labels) == 1 {
		matched[names[0]] = labels[0]
	}
	return matched
}

func wordsOf(text string) []string {
	isBreak := func(r rune) bool { return strings.ContainsRune("@/:._-", r) }
	return strs.Without(strs.Sorted(strings.FieldsFunc(strings.ToLower(text), isBreak)), []string{"h", "hpp"})
}

// RootAbove returns the directory above the tree from which its imports name its own files, as an import_root, or "".
// pathsOf gives those at which an import may be below a root.
func (d *Draft) RootAbove(language *imports.Language, files []string, pathsOf func(name string) []string) string {
	counts := map[string]int{}
	for _, file := range files {
		for _, imp := range d.ImportsOf(language, file) {
			for root := d.Package; root != ""; {
				root, _ = relpath.Split(root)
				isOwn := func(name string) bool {
					own, isBelow := relpath.Below(d.Package, path.Join(root, name))
					return isBelow && d.Has(own)
				}
				if slices.ContainsFunc(pathsOf(imp.Name), isOwn) {
					counts["//"+root]++
				}
			}
		}
	}
	if len(counts) == 0 {
		return ""
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
}

// RootedAt returns sets with an import_root, unless that is "".
func RootedAt(root string, sets ...Set) []Set {
	for i := range sets {
		sets[i].Root = cmp.Or(root, sets[i].Root)
	}
	return sets
}

// ResolveAndDeps returns those of the two keywords that have anything.
func ResolveAndDeps(entries []star.Expr, labels []string) (keywords []star.Expr) {
	if len(entries) > 0 {
		keywords = append(keywords, star.Keyword("resolve", star.Dict(entries...)))
	}
	if len(labels) > 0 {
		keywords = append(keywords, star.Keyword("deps", star.Texts(labels)))
	}
	return keywords
}
