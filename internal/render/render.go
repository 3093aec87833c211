// Package render turns the targets of a finished model into syntax, filling in
// what the model only describes: the files on disk, and other packages' labels.
package render

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/merge"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/sources"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/internal/syntax"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// maxItems keeps a build file within what vsgen itself would read back.
const maxItems = 1_500_000

// Rules renders the targets of pkg. The diagnostics include those of lister.
func Rules(pkg *model.Package, lister *sources.Lister, lookup model.Lookup) ([]*merge.Rule, diag.List) {
	r := &renderer{pkg: pkg.Path(), glob: pkg.Options().Glob, lister: lister, lookup: lookup}
	for _, s := range pkg.SourceSets() {
		r.checkHasSources(s)
	}
	targets := pkg.Targets()
	if len(targets) == 0 {
		r.found = append(r.found, diag.Warningf(&diag.Site{File: relpath.Join(r.pkg, workspace.ConfigName)}, "this file gives no targets").
			Fix(`Give a variant some layers, as with variants.variant("name", roles = {"production": ["main"]}).`))
	}
	rules := make([]*merge.Rule, len(targets))
	for i, t := range targets {
		if rules[i] = r.rule(t); r.items > maxItems {
			r.found = append(r.found, diag.Errorf(t.Site, "the build file passes the limit of %d list items", maxItems).
				Fix(`Split the package, or use vsgen.options(srcs = "glob").`))
			break
		}
	}
	return rules, slices.Concat(lister.Found, r.found)
}

type renderer struct {
	pkg    string
	glob   bool
	lister *sources.Lister
	lookup model.Lookup
	items  int
	found  diag.List
}

func (r *renderer) checkHasSources(s *model.SourceSet) {
	empty := true
	var dirs, include []string
	for _, set := range s.Sets() {
		if empty = r.lister.IsEmpty(set) && empty; empty {
			dirs, include = append(dirs, set.Dirs()...), append(include, set.Include()...)
		}
	}
	if !empty || r.lister.Found.Err() != nil {
		return
	}
	d := diag.Warningf(s.Element.Site(), "compile unit %s has no sources", s.Name())
	if len(dirs) == 0 {
		d.Fix(`Give it some, as with variant_sources.layer_rule(%q, sets = {"srcs": ["src/%[1]s"]}).`, s.Unit.Layer)
	} else {
		for i, dir := range dirs {
			dirs[i] = relpath.Display(relpath.Join(r.pkg, dir))
		}
		if d.Fix("Its sets found nothing in %s.", spell.List(dirs)); len(include) > 0 {
			d.Remedy += fmt.Sprintf(" They include only %s: ** is needed to enter directories, and {} and [] are not special.", spell.List(include))
		}
	}
	r.found = append(r.found, d)
}

func (r *renderer) rule(t *model.Target) *merge.Rule {
	if r.lister.IsFile(t.Name) {
		r.found = append(r.found, diag.Errorf(t.Site, "the %s %s and the source file %s have one name", t.Kind, t.Name, relpath.Join(r.pkg, t.Name)).
			Fix("Rename one of them: the target would hide the file."))
	}
	rule := &merge.Rule{Kind: t.Kind, Name: t.Name, Bzl: t.Bzl, Site: t.Site, Attrs: make([]merge.Attr, 0, len(t.Attrs))}
	for _, entry := range t.Attrs {
		if value.IsEmpty(entry.Value) {
			continue
		}
		a := attribute{renderer: r, Attr: merge.Attr{
			Name: entry.Key, IsList: !value.Overrides("", entry.Value),
			Sorted: syntax.IsSorted(t.Kind, entry.Key), Labels: syntax.HoldsLabels(t.Kind, entry.Key) || entry.Key == "hdrs",
		}}
		if _, isDict := entry.Value.(value.Dict); isDict {
			a.IsList, a.Labels = false, false
		}
		if a.Operands = a.operands(entry.Value, true); len(a.Operands) > 0 {
			rule.Attrs = append(rule.Attrs, a.Attr)
		}
	}
	slices.SortFunc(rule.Attrs, func(a, b merge.Attr) int { return syntax.CompareAttrs(t.Kind, a.Name, b.Name) })
	return rule
}
