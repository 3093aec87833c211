package render

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// This file warns of targets whose sets hold no file.

func (r *renderer) checkHasSources(s *model.SourceSet) {
	empty := true
	var dirs, include []string
	for _, set := range s.Sets() {
		if !r.lister.IsEmpty(set) {
			empty = false
		} else if empty {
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
		d.Fix("Its sets found nothing in %s.", spell.List(dirs))
		if len(include) > 0 {
			d.Remedy += fmt.Sprintf(" They include only %s: ** is needed to enter directories, and {} and [] are not special.", spell.List(include))
		}
	}
	r.found = append(r.found, d)
}

// checkPluginSets is for a target that takes all its files from the sets of a plugin.
func (r *renderer) checkPluginSets(t *model.Target) {
	var sets []model.Set
	for _, attr := range t.Attrs {
		value.Walk(attr.Value, func(leaf value.Value) {
			if files, isFiles := leaf.(*model.Files); isFiles && files.IsOfPlugin() {
				sets = append(sets, files.Sets()...)
			}
		})
	}
	if sets == nil || slices.ContainsFunc(sets, func(set model.Set) bool { return !r.lister.IsEmpty(set) }) || r.lister.Found.Err() != nil {
		return
	}
	for _, set := range sets {
		if i := slices.IndexFunc(set.Dirs(), func(dir string) bool { return dir != "" && r.lister.Missing(dir) }); i >= 0 {
			dir := set.Dirs()[i]
			d := diag.Warningf(set.Origin("src_dirs", dir), "%s gets no files from %s: there is no directory %s", t.Name, set.Element.Path(), dir)
			r.found = append(r.found, d.Fix("Correct the path, which starts at the package."))
			return
		}
	}
}
