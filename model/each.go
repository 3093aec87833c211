package model

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/standin"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// addEach runs the adapter of a slot once for each file that matches, and groups the targets.
func (p *Package) addEach(slot *Slot) error {
	e := slot.Element
	site := e.Origin(slotEach, nil)
	if e.Peek(slotAdapter) == nil {
		return diag.Errorf(site, "slot %q has each, but no adapter to run for each file", slot.Declared).
			Fix("Give it one, such as adapter = cc.test.")
	}
	files, err := p.listEach(slot, site)
	if err != nil {
		return err
	}
	if p.slots.served == nil {
		p.slots.served = map[string]bool{}
	}
	byStem := make(map[string]string, len(files))
	var own []*Target
	for i := range files {
		file := &files[i]
		stem := stemOf(file.Relative)
		name := slot.Name() + "_" + stem
		targets, err := p.adaptSlot(slot, name, file)
		if err != nil {
			return err
		}
		if len(targets) == 0 {
			continue
		}
		if other, taken := byStem[stem]; taken {
			return diag.Errorf(site, "%s and %s would both have the target %s", other, file.Path, name).
				Fix("A name comes from the path below the source directory. List a directory above both in src_dirs, or rename one.")
		}
		byStem[stem] = file.Path
		if clash := p.claim(name, claim{what: "the target for " + file.Path, site: site}); clash != nil {
			return clash
		}
		p.slots.served[file.Path] = true
		own = append(own, targets[0])
		p.add(summary.Part{Family: "slot " + slot.Declared + " for " + stem, Variant: slot.Projection.Variant}, targets...)
	}
	slot.target, slot.isIdle = p.replaceable(slot.group(own)), len(own) == 0
	slot.target.subject = e
	p.add(summary.Part{Family: "all of slot " + slot.Declared, Variant: slot.Projection.Variant, Grouping: true}, slot.target)
	return nil
}

// listEach returns the files that a slot selects, sorted by path.
func (p *Package) listEach(slot *Slot, site *diag.Site) ([]File, error) {
	if err := p.checkLayersOfEach(slot); err != nil {
		return nil, err
	}
	var all []File
	for _, s := range slot.selections() {
		files, err := p.list(&Files{Site: site, Include: s.Include, Exclude: s.Exclude, owners: elementsOf(s.unitsOf(slot))})
		if err != nil {
			return nil, err
		}
		p.warnOfSweep(slot, s, files)
		all = append(all, files...)
	}
	slices.SortStableFunc(all, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(all, func(a, b File) bool { return a.Path == b.Path }), nil
}

func elementsOf(sourceSets []*SourceSet) []*element.Element {
	elements := make([]*element.Element, len(sourceSets))
	for i, s := range sourceSets {
		elements[i] = s.Element
	}
	return elements
}

// stemOf returns the part of a target's name that stands for a file.
func stemOf(relative string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, strings.TrimSuffix(relative, path.Ext(relative)))
}

// group returns the slot's own target, over those of its files. With none it is
// no suite, since Bazel takes an empty one for all the tests of the package.
func (s *Slot) group(members []*Target) *Target {
	labels := make(value.List, len(members))
	for i, member := range members {
		labels[i] = value.String(":" + member.Name)
	}
	t := &Target{Kind: "filegroup", Name: s.Name(), Site: s.spec.site, Attrs: value.Dict{{Key: "srcs", Value: labels}}}
	if len(members) > 0 && !slices.ContainsFunc(members, func(member *Target) bool { return !member.IsTest() }) {
		t.Kind, t.Attrs = "test_suite", value.Dict{{Key: "tests", Value: labels}}
	}
	attrs, _ := s.Element.Peek(slotAttrs).(value.Dict)
	t.Attrs = append(t.Attrs, standin.Attrs(attrs)...)
	return t
}

func (p *Package) warnOfIdleEach(spec *slotSpec) {
	var idle []string
	var first *Slot
	for _, slot := range spec.slots {
		if slot.isIdle {
			idle, first = append(idle, slot.Projection.Variant), cmp.Or(first, slot)
		}
	}
	if first == nil {
		return
	}
	site, patterns := first.Element.Origin(slotEach, nil), first.Element.Peek(slotEach)
	d := diag.Warningf(site, "each = %s matches no file of role %q in %s", patterns, spec.Role, spell.List(idle)).
		Fix("Patterns start at each source directory, and ** is needed to enter those below. To leave a variant out, use variants = [...].")
	p.warnings = append(p.warnings, d)
}
