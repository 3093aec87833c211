package scaffold

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// This file is for a directory that Bazel builds already.

// filesOf returns the sources of a hand-written rule.
func (t Tree) filesOf(rule merge.Written) []string {
	var files []string
	for _, name := range []string{"hdrs", "srcs", "textual_hdrs"} {
		attr := cmp.Or(rule.Attrs.Get(name), &merge.WrittenAttr{})
		files = append(files, each(attr.Texts(), func(text string) string { return strings.TrimPrefix(text, ":") })...)
		for _, glob := range attr.Globs {
			files = append(files, where(t.Files, glob.Takes)...)
		}
	}
	return where(sorted(files), t.has)
}

// doubtSecondSet tells of the rules that hold files already.
func (d *draft) doubtSecondSet() {
	var holders []string
	for _, rule := range d.Rules {
		if len(d.filesOf(rule)) > 0 {
			holders = append(holders, rule.Name)
		}
	}
	if len(holders) > 0 {
		d.caveat(`Hand-written rules hold these files already: %s. The model gives a second set of targets. `+
			`Delete the first, or have vsgen take it over, as "vsgen help adoption" shows.`, spell.List(holders))
	}
}

// externalLabels returns, for the imports that no file of the tree has, the labels in other repositories that the rules
// of their files depend on. nameOf gives the key for resolve, or "". A label that fits no import is among the others.
func (t Tree) externalLabels(language *imports.Language, nameOf func(imports.Import) string) (byName map[string]string, others []string) {
	byName = map[string]string{}
	for _, rule := range t.Rules {
		var names []string
		for _, file := range withExtension(t.filesOf(rule), language.Extensions...) {
			for _, imp := range t.importsOf(language, file) {
				names = append(names, nameOf(imp))
			}
		}
		names = without(sorted(names), []string{""})
		labels := where(rule.Attrs.Texts("deps"), func(text string) bool { return label.RepositoryOf(text) != "" })
		matched := matchLabels(names, labels)
		maps.Copy(byName, matched)
		others = append(others, labels...)
	}
	return byName, without(sorted(others), slices.Collect(maps.Values(byName)))
}

// matchLabels gives each name the label that has most words in common with it. If just one of each is left, they go together.
func matchLabels(names, labels []string) map[string]string {
	matched := map[string]string{}
	for _, name := range names {
		best := 0
		for _, text := range labels {
			wanted := wordsOf(cmp.Or(distributions[name], name))
			shared := len(wanted) - len(without(wanted, wordsOf(text)))
			// Of two that share as much, the one with less else fits better.
			if score := 100*shared - len(wordsOf(text)); shared > 0 && score > best {
				matched[name], best = text, score
			}
		}
	}
	names, labels = without(names, slices.Collect(maps.Keys(matched))), without(labels, slices.Collect(maps.Values(matched)))
	if len(names) == 1 && len(labels) == 1 {
		matched[names[0]] = labels[0]
	}
	return matched
}

func wordsOf(text string) []string {
	isBreak := func(r rune) bool { return strings.ContainsRune("@/:._-", r) }
	return without(sorted(strings.FieldsFunc(strings.ToLower(text), isBreak)), []string{"h", "hpp"})
}

// rootAbove returns the directory above the tree from which its imports name its own files, as an import_root, or "".
// pathsOf gives those at which an import may be below a root.
func (t Tree) rootAbove(language *imports.Language, files []string, pathsOf func(name string) []string) string {
	counts := map[string]int{}
	for _, file := range files {
		for _, imp := range t.importsOf(language, file) {
			for root := t.Package; root != ""; {
				root, _ = relpath.Split(root)
				isOwn := func(name string) bool {
					own, isBelow := relpath.Below(t.Package, path.Join(root, name))
					return isBelow && t.has(own)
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

// rootedAt returns sets with an import_root, unless that is "".
func rootedAt(root string, sets ...set) []set {
	for i := range sets {
		sets[i].root = cmp.Or(root, sets[i].root)
	}
	return sets
}

// resolveAndDeps returns those of the two keywords that have anything.
func resolveAndDeps(entries []expression, labels []string) (keywords []expression) {
	if len(entries) > 0 {
		keywords = append(keywords, keyword("resolve", dict(entries...)))
	}
	if len(labels) > 0 {
		keywords = append(keywords, keyword("deps", texts(labels)))
	}
	return keywords
}
