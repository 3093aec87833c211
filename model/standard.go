package model

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// This file holds what units and slots become when they have no adapter.

func (s *SourceSet) defaultTarget(pkg string) *Target {
	site := s.Element.Site()
	return &Target{Kind: "filegroup", Name: s.Name(), Site: site, Attrs: value.Dict{
		{Key: "srcs", Value: &Files{Site: site, owners: []*element.Element{s.Element}}},
		{Key: "data", Value: &Deps{subject: subject{sourceSet: s}, pkg: pkg}},
	}}
}

// defaultTarget lays the slot's outputs and sets out in one directory.
func (s *Slot) defaultTarget() *Target {
	files := &Files{Site: s.spec.site, names: texts(s.Element, slotSets)}
	var dirs []string
	outputs := s.Inputs()
	var labelOwners, dirOwners, overrides value.Dict
	// A directory that several units share counts for the one that uses most.
	units := slices.Clone(s.Projection.SourceSets)
	slices.SortStableFunc(units, func(a, b *SourceSet) int { return len(a.reach()) - len(b.reach()) })
	for _, unit := range units {
		owner := value.String(unit.Name())
		files.owners = append(files.owners, unit.Element)
		for _, name := range texts(s.Element, slotOutputs) {
			if output, ok := unit.Output(name); ok {
				outputs, labelOwners = append(outputs, output), labelOwners.With(output, owner)
			}
		}
		for _, set := range unit.Sets() {
			if !slices.Contains(files.names, set.Element.Name()) {
				continue
			}
			for _, dir := range set.Dirs() {
				dirs, dirOwners = append(dirs, relpath.Display(dir)), dirOwners.With(relpath.Display(dir), owner)
			}
			for _, src := range set.Srcs() {
				labelOwners = labelOwners.With(label.Shorten(src), owner)
			}
		}
		if used := namesOf(unit.reach()); len(used) > 0 {
			slices.Sort(used)
			overrides = overrides.With(unit.Name(), value.Strings(used...))
		}
	}
	var srcs value.Value = files
	if len(files.names) == 0 {
		srcs = value.Strings(outputs...)
	} else if len(outputs) > 0 {
		srcs = value.Concat{value.Strings(outputs...), files}
	}
	if own, ok := s.Sources(); ok {
		srcs = append(value.Concat(value.Operands(srcs)), &Files{Site: s.spec.site, owners: []*element.Element{own.Element}})
		ownDirs := texts(own.Element, setDirs)
		dirs = append(dirs, ownDirs...)
		// The slot's own files win over those of every unit.
		for _, dir := range ownDirs {
			dirOwners = dirOwners.With(dir, value.String(s.Name()))
		}
		for _, src := range own.Srcs() {
			labelOwners = labelOwners.With(label.Shorten(src), value.String(s.Name()))
		}
		overrides = overrides.With(s.Name(), value.Strings(namesOf(s.Projection.SourceSets)...))
	}
	slices.Sort(dirs)
	attrs := value.Dict{{Key: "srcs", Value: srcs}, {Key: "src_dirs", Value: value.Strings(slices.Compact(dirs)...)}}
	if s.Element.Peek(slotDuplicates) == value.String("override") && len(overrides) > 0 {
		attrs = append(attrs,
			value.Entry{Key: "dir_owners", Value: dirOwners},
			value.Entry{Key: "label_owners", Value: labelOwners},
			value.Entry{Key: "overrides", Value: overrides})
	}
	return &Target{Kind: "vs_assembly", Name: s.Name(), Bzl: "@vsgen//rules:defs.bzl", Attrs: attrs, Site: s.spec.site}
}

func namesOf(sourceSets []*SourceSet) []string {
	names := make([]string, len(sourceSets))
	for i, s := range sourceSets {
		names[i] = s.Name()
	}
	return names
}
