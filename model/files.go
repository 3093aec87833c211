package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A Set reads an element of [SetType]. Its paths are relative to the package.
type Set struct{ Element *element.Element }

// Dirs returns the source directories. The package's own is "".
func (s Set) Dirs() []string {
	dirs := texts(s.Element, setDirs)
	if i := slices.Index(dirs, "."); i >= 0 {
		dirs[i] = ""
	}
	return dirs
}

// Include returns the patterns that choose files in each directory. None means all.
func (s Set) Include() []string { return texts(s.Element, setInclude) }

// Exclude returns the patterns that leave files out.
func (s Set) Exclude() []string { return texts(s.Element, setExclude) }

// Srcs returns the single files and the labels.
func (s Set) Srcs() []string { return texts(s.Element, setSrcs) }

// Overlay reports whether a file hides the one at the same path below an earlier directory.
func (s Set) Overlay() bool { return s.Element.Peek(setOverlay) == value.Bool(true) }

// Origin returns where the property called name was written, or for a list an item of it.
func (s Set) Origin(name, item string) *diag.Site {
	p := of(SetType, name)
	if p == nil || p.Kind != element.List {
		return s.Element.Origin(p, nil)
	}
	return s.Element.Origin(p, value.String(cmp.Or(item, ".")))
}

// Files stands for the files and labels of some sets. It is a description that
// the generator turns into a list or a glob, so the model never reads the disk.
type Files struct {
	// Include and Exclude narrow the files further, as a set's own patterns do.
	Include, Exclude []string
	Site             *diag.Site

	owners []*element.Element // source sets, or lone sets
	names  []string
}

// Files describes the named sets of a source set, or all its sets if names is
// empty. The subject may also be a lone set, or a slot, which stands for its
// units. Nothing is materialized.
func (p *Package) Files(subject *element.Element, names, include, exclude []string) (*Files, error) {
	f := &Files{Site: p.here.Site(), names: slices.Clone(names)}
	switch slot := p.SlotOf(subject); {
	case slot != nil:
		f.owners = elementsOf(slot.Projection.SourceSets)
	case p.SourceSetOf(subject) != nil || subject.Type().Is(SetType) && len(names) == 0:
		f.owners = []*element.Element{subject}
	case subject.Type().Is(SetType):
		return nil, fmt.Errorf("%s is one set already; name no sets of it", subject.Path())
	default:
		return nil, fmt.Errorf("%s is a %s; want a source set, a slot or a set", subject.Path(), subject.Type().Name())
	}
	var err error
	if f.Include, err = cleanPatterns(include); err != nil {
		return nil, err
	}
	f.Exclude, err = cleanPatterns(exclude)
	return f, err
}

func cleanPatterns(typed []string) ([]string, error) {
	patterns := make([]string, len(typed))
	for i, pattern := range typed {
		var err error
		if patterns[i], err = glob.Clean(pattern); err != nil {
			return nil, err
		}
	}
	return patterns, nil
}

// Sets returns the sets that f stands for, once the package is finished.
func (f *Files) Sets() []Set {
	var sets []Set
	for _, owner := range f.owners {
		if owner.Type() != SourceSetType {
			sets = append(sets, Set{owner})
			continue
		}
		for _, child := range owner.Children(unitSets) {
			if len(f.names) == 0 || slices.Contains(f.names, child.Name()) {
				sets = append(sets, Set{child})
			}
		}
	}
	return sets
}

// IsOfPlugin reports whether f stands for a lone set that is neither one of a unit's nor the sources of a slot.
func (f *Files) IsOfPlugin() bool {
	if len(f.owners) != 1 || !f.owners[0].Type().Is(SetType) {
		return false
	}
	set, root := f.owners[0], f.owners[0].Root()
	return set != root.Child(unitSets, set.Name()) && set != root.Child(slotSources, set.Name())
}

// named returns those of a set's single files and labels that f stands for.
func (f *Files) named(set Set) []string {
	return slices.DeleteFunc(set.Srcs(), func(src string) bool { return !glob.Narrows(f.Include, f.Exclude, "", label.NameOf(src)) })
}

// StandsForList marks f as a [value.Deferred].
func (*Files) StandsForList() {}

// Type returns "files".
func (*Files) Type() string { return "files" }

func (f *Files) String() string {
	var args []string
	for _, owner := range f.owners {
		args = append(args, strings.TrimPrefix(owner.Path(), sourceSetScope+"."))
	}
	for _, name := range f.names {
		args = append(args, value.String(name).String())
	}
	if len(f.Include) > 0 {
		args = append(args, "include = "+value.Strings(f.Include...).String())
	}
	if len(f.Exclude) > 0 {
		args = append(args, "exclude = "+value.Strings(f.Exclude...).String())
	}
	return "ctx.files(" + strings.Join(args, ", ") + ")"
}
