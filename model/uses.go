package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// linkUses turns each unit's uses from layers into source sets, and checks them.
func (p *Package) linkUses() error {
	var found diag.List
	for _, s := range p.sourceSets {
		for _, written := range texts(s.Element, unitUses) {
			found = append(found, p.linkUse(s, written)...)
		}
	}
	if len(found) > 0 {
		return found
	}
	if err := p.inferUses(); err != nil {
		return err
	}
	for _, s := range p.sourceSets {
		if err := p.checkAcyclic(s, nil); err != nil {
			return err
		}
	}
	return nil
}

func (p *Package) linkUse(s *SourceSet, written string) diag.List {
	for _, layer := range p.view.ExpandLayer(written, s.Unit.Variant) {
		used := p.byUnit[variants.Unit{Variant: s.Unit.Variant, Layer: layer}]
		if used == nil && layer == written {
			return p.checkUsed(s, layer)
		}
		if used != nil && used != s && !slices.Contains(s.uses, used) {
			s.uses, s.usedAs = append(s.uses, used), append(s.usedAs, written)
			p.checkRolesHold(s, used)
		}
	}
	return nil
}

func (p *Package) checkUsed(s *SourceSet, layer string) diag.List {
	err := p.view.CheckLayer(layer)
	if err == nil {
		return nil
	}
	found := diag.From(err, s.Element.Origin(unitUses, value.String(layer)))
	if named := p.names[layer]; named.what == "compile unit" {
		found[0].Fix("It is a unit, and uses takes layers: write %q.", named.of.other)
	}
	return found
}

func (s *SourceSet) useSite(used *SourceSet) *diag.Site {
	written := s.usedAs[slices.Index(s.uses, used)]
	if written == "" {
		return s.importOf(used).Site
	}
	return s.Element.Origin(unitUses, value.String(written))
}

func (p *Package) checkRolesHold(s, used *SourceSet) {
	holding := p.view.RolesOf(used.Unit)
	for _, role := range p.view.RolesOf(s.Unit) {
		if !slices.Contains(holding, role) {
			p.warnings = append(p.warnings, diag.Warningf(s.useSite(used),
				"role %q of variant %q holds %s but not %s, which it uses", role, s.Unit.Variant, s.Name(), used.Name()).
				Fix("Add layer %q to that role.", used.Unit.Layer))
		}
	}
}

func (p *Package) checkAcyclic(s *SourceSet, trail []*SourceSet) error {
	switch s.progress {
	case linked:
		return nil
	case linking:
		return p.usesCycle(append(trail[slices.Index(trail, s):], s))
	}
	s.progress = linking
	trail = append(trail, s)
	for _, used := range s.uses {
		if err := p.checkAcyclic(used, trail); err != nil {
			return err
		}
	}
	s.progress = linked
	return nil
}

func (p *Package) usesCycle(cycle []*SourceSet) error {
	d := diag.Errorf(cycle[0].useSite(cycle[1]), "")
	names := []string{cycle[0].Name()}
	isInferred := false
	for i, used := range cycle[1:] {
		names = append(names, used.Name())
		if dep := cycle[i].importOf(used); dep != nil {
			d.See(dep.Site, "%s imports %q from %s", cycle[i].Name(), dep.Import, used.Name())
			isInferred = true
		} else {
			d.See(cycle[i].useSite(used), "%s uses %s", cycle[i].Name(), used.Name())
		}
	}
	d.Message = "cycle in uses: " + strings.Join(names, " -> ")
	if isInferred {
		return d.Fix("Layers that import each other are one unit. "+
			"Keep one of them in the roles, and give it the others' directories:\n  %s", p.merging(cycle[1:]))
	}
	return d.Fix("Drop one of these, or merge the layers.")
}

// merging returns the call that puts the directories of some units in the one whose layer most variants have.
func (p *Package) merging(units []*SourceSet) string {
	counts := map[string]int{}
	for _, s := range p.sourceSets {
		counts[s.Unit.Layer]++
	}
	kept := slices.MaxFunc(units, func(a, b *SourceSet) int { return counts[a.Unit.Layer] - counts[b.Unit.Layer] })
	others := slices.DeleteFunc(slices.Clone(units), func(s *SourceSet) bool { return s == kept })
	return fmt.Sprintf("variant_sources.unit(%q, %q, sets = %s)", kept.Unit.Variant, kept.Unit.Layer, setsOf(others))
}

// setsOf returns the directories of some units, by the names of their sets.
func setsOf(sourceSets []*SourceSet) value.Dict {
	var sets value.Dict
	for _, s := range sourceSets {
		for _, set := range s.Sets() {
			known, _ := sets.Get(set.Element.Name())
			dirs, _ := known.(value.List)
			sets = sets.With(set.Element.Name(), append(dirs, value.Strings(texts(set.Element, setDirs)...)...))
		}
	}
	return sets
}

// reach returns all that s uses, directly or not.
func (s *SourceSet) reach() []*SourceSet {
	reached, seen := []*SourceSet{s}, map[*SourceSet]bool{}
	for i := 0; i < len(reached); i++ { // the loop adds to reached
		for _, used := range reached[i].uses {
			if !seen[used] {
				seen[used] = true
				reached = append(reached, used)
			}
		}
	}
	return reached[1:]
}
