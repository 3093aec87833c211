package model

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/variants"
)

// This file is about what each takes from the units.

// WithoutEach returns files less those that have a target of their own, by the
// each of some slot. That goes by the layer, so a variant which lacks the slot
// does not come to compile the tests of the others. Only an adapter can ask.
func (c *Context) WithoutEach(files *Files) (*Files, error) {
	p := c.pkg
	if !p.adapting {
		return nil, diag.Errorf(p.here.Site(), "each = False is for adapters: before them, the slots may still change")
	}
	less := *files
	for _, owner := range files.owners {
		if s := p.SourceSetOf(owner.Root()); s != nil {
			less.Exclude = slices.Concat(less.Exclude, p.patternsTakenFrom(s))
		}
	}
	if len(less.Exclude) > len(files.Exclude) {
		p.slots.spared = append(p.slots.spared, spared{files, less.Exclude[len(files.Exclude):]})
	}
	return &less, nil
}

// patternsTakenFrom returns patterns for the files that each takes from a unit. None can exclude, so such files are named.
func (p *Package) patternsTakenFrom(unit *SourceSet) []string {
	var patterns []string
	for _, s := range p.takenByEach()[unit.Unit.Layer] {
		if s.Exclude == nil {
			patterns = append(patterns, s.Include...)
			continue
		}
		files, _ := p.list(&Files{Include: s.Include, Exclude: s.Exclude, owners: elementsOf([]*SourceSet{unit})}) // with no disk, each fails
		for _, file := range files {
			patterns = append(patterns, file.Relative)
		}
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

// spared are the files that an adapter asked for, less those that match the patterns of each.
type spared struct {
	files    *Files
	patterns []string
}

// warnOfUnserved reports the files that each took from a target, and gave to none.
func (p *Package) warnOfUnserved() {
	said := map[string]bool{}
	for _, s := range p.slots.spared {
		files, _ := p.list(s.files) // with no disk, each has failed already
		for _, file := range files {
			if !p.slots.served[file.Path] && !said[file.Path] && glob.Narrows(s.patterns, nil, "", file.Relative) {
				said[file.Path] = true
				d := diag.Warningf(p.slots.takenAt, "each takes %s from its unit, but no slot gives it a target", file.Path)
				d.Fix("Give the slot to a variant that has the file, narrow the pattern, or exclude the file from its set.")
				p.warnings = append(p.warnings, d)
			}
		}
	}
}

// warnOfSweep reports a pattern that takes every file of its kind from a layer that a smaller role needs too.
func (p *Package) warnOfSweep(slot *Slot, s selection, files []File) {
	for _, pattern := range s.Include {
		if s.layers != nil || s.Exclude != nil || strings.TrimPrefix(pattern, "**/") != "*"+path.Ext(pattern) {
			continue
		}
		for _, file := range files {
			unit := p.SourceSetOf(file.Set.Element.Root())
			role, rest := p.smallerRole(slot.Projection, unit)
			if role != "" && !slot.spec.hasSwept && glob.Matches(pattern, file.Relative) {
				slot.spec.hasSwept = true
				site := slot.Element.Origin(slotEach, nil)
				d := diag.Warningf(site, "each takes %s from layer %s, which role %s needs too", file.Path, unit.Unit.Layer, role)
				d.Fix(`Say which are meant, as with each = {"include": [%q], "layers": [%q]}.`, pattern, rest[0].Unit.Layer)
				p.warnings = append(p.warnings, d)
			}
		}
	}
}

// smallerRole returns a role of the same variant that has a unit and is a part of a projection, and the rest of that.
func (p *Package) smallerRole(of *Projection, unit *SourceSet) (role string, rest []*SourceSet) {
	for _, role := range p.view.RolesOf(unit.Unit) {
		other := p.Projection(variants.Projection{Variant: of.Variant, Role: role}).SourceSets
		rest := slices.DeleteFunc(slices.Clone(of.SourceSets), func(s *SourceSet) bool { return slices.Contains(other, s) })
		if len(rest) > 0 && len(rest)+len(other) == len(of.SourceSets) {
			return role, rest
		}
	}
	return "", nil
}

func (p *Package) takenByEach() map[string]summary.Selections {
	if p.slots.taken != nil || len(p.slots.all) == 0 {
		return p.slots.taken
	}
	taken := map[string]summary.Selections{}
	for _, slot := range p.slots.all {
		for _, s := range slot.selections() {
			if p.slots.takenAt == nil {
				p.slots.takenAt = slot.Element.Origin(slotEach, nil)
			}
			isSame := func(other summary.Selection) bool {
				return slices.Equal(s.Include, other.Include) && slices.Equal(s.Exclude, other.Exclude)
			}
			for _, unit := range s.unitsOf(slot) {
				if layer := unit.Unit.Layer; !slices.ContainsFunc(taken[layer], isSame) {
					taken[layer] = append(taken[layer], s.Selection)
				}
			}
		}
	}
	p.slots.taken = taken
	return taken
}
