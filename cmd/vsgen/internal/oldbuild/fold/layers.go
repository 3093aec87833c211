package fold

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
)

// A layer is a library, or programs that are compiled and linked alike.
type layer struct {
	name string
	// sources are compiled. held are the files that they include, and data those that their tests read.
	sources, held, data []string
	// listed are the headers that the old build names.
	listed []string
	// flags has the options that both languages have, and cOptions and cxxOptions the others.
	flags                oldbuild.Flags
	cOptions, cxxOptions []string
	// links are the layers that it needs directly, and below has all.
	links []*layer
	below map[*layer]bool
	// includes holds the layers that its files are sure to include from.
	includes                      map[*layer]bool
	labels, linkOptions, prebuilt []string
	// contested holds the directories of its include path whose order matters.
	contested map[string]bool
	// isWhole says that all of its code is linked, and isLinked that it has its own say in linkOptions.
	isWhole, isLinked bool

	programs []*program
	// start is the directory in which its tests start.
	start string
}

func (l *layer) isLibrary() bool { return l.programs == nil }

func (l *layer) link(other *layer) {
	l.links, l.below[other] = once.Each(append(l.links, other)), true
	maps.Copy(l.below, other.below)
}

// A program is one in a layer of its own, until it joins others.
type program struct {
	name, place string
	layer       *layer
	// main is the one source that no other target has, or "".
	main string
	// test is nil unless the program is simply run, once.
	test *oldbuild.Test
	// label is what a command calls it.
	label string
}

// addLayers makes the layers of all targets.
func (v *variant) addLayers() {
	layers, uses := map[*oldbuild.Target][]*layer{}, map[string]int{}
	for _, t := range v.Targets {
		for _, s := range t.Sources {
			uses[s.Path]++
		}
	}
	var programs []*program
	for _, t := range v.Targets {
		if t.Kind == oldbuild.External {
			continue
		}
		parts := v.linkedParts(t, layers)
		l := parts[0]
		if layers[t] = parts; t.Kind != oldbuild.Program {
			l.name, v.layers = v.layerNames.pick(t.Name), append(v.layers, l)
		}
		// A part is linked whole and before the rest of its library, so each finds the other's symbols.
		for _, part := range parts[1:] {
			part.name, v.layers = v.layerNames.pick(t.Name+"_"+tree.StemOf(part.sources[0])), append(v.layers, part)
			if part.isWhole = true; t.Kind == oldbuild.Program {
				l.link(part)
			} else {
				part.link(l)
			}
		}
		if t.Kind != oldbuild.Program {
			continue
		}
		p := &program{name: t.Name, place: t.Place, layer: l}
		if own := strs.Where(l.sources, func(file string) bool { return uses[file] == 1 }); len(own) == 1 && !isGenerated(own[0]) {
			p.main = own[0]
		}
		programs = append(programs, p)
	}
	v.findPlainTests(programs)
	v.group(programs)
}

// linkedParts returns the layer for most sources of a target, and then one for those with each other set of flags.
func (v *variant) linkedParts(t *oldbuild.Target, layers map[*oldbuild.Target][]*layer) []*layer {
	parts := v.partsOf(t)
	for _, part := range parts {
		part.below = map[*layer]bool{}
		for _, linked := range t.Links {
			part.labels = strs.Sorted(append(part.labels, linked.Labels...))
			for _, below := range layers[linked] {
				part.link(below)
				below.isWhole = below.isWhole || linked.Kind == oldbuild.Objects && t.Kind == oldbuild.Program
			}
		}
	}
	l := parts[0]
	l.listed, l.prebuilt, l.isWhole = t.Headers, t.Prebuilt, t.IsWhole || t.Kind == oldbuild.Program
	l.linkOptions, l.isLinked = strs.Without(t.LinkOptions, v.settings["linkopt"]), t.Kind == oldbuild.Program || len(t.LinkOptions) > 0
	return parts
}

// partsOf sorts a target's sources by their flags, with the largest part first. A part may have both C and C++.
func (v *variant) partsOf(t *oldbuild.Target) []*layer {
	type group struct {
		oldbuild.Flags
		isCXX   bool
		sources []string
	}
	var groups []*group
	byKey, keys := map[string]*group{}, map[*oldbuild.Flags]string{}
	for _, s := range t.Sources {
		if keys[s.Flags] == "" {
			keys[s.Flags] = fmt.Sprintf("%q", v.ownFlags(s.Flags))
		}
		key := fmt.Sprint(keys[s.Flags], oldbuild.IsCXX(s.Path))
		if byKey[key] == nil {
			byKey[key] = &group{Flags: v.ownFlags(s.Flags), isCXX: oldbuild.IsCXX(s.Path)}
			groups = append(groups, byKey[key])
		}
		byKey[key].sources = append(byKey[key].sources, s.Path)
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return len(b.sources) - len(a.sources) })
	var parts []*layer
	for len(groups) > 0 {
		first := groups[0]
		part := &layer{sources: first.sources, flags: first.Flags}
		i := slices.IndexFunc(groups, func(g *group) bool {
			return g.isCXX != first.isCXX && slices.Equal(g.Macros, first.Macros) &&
				slices.Equal(g.Includes, first.Includes) && slices.Equal(g.Forced, first.Forced)
		})
		if i > 0 {
			c, cxx := first, groups[i]
			if first.isCXX {
				c, cxx = cxx, c
			}
			part.sources, part.flags.Options = slices.Concat(c.sources, cxx.sources), common([][]string{c.Options, cxx.Options})
			part.cOptions, part.cxxOptions = strs.Without(c.Options, part.flags.Options), strs.Without(cxx.Options, part.flags.Options)
			groups = slices.Delete(groups, i, i+1)
		}
		part.sources = strs.Sorted(part.sources)
		parts, groups = append(parts, part), groups[1:]
	}
	if parts == nil {
		return []*layer{{}}
	}
	return parts
}

// builtAs is the same for programs that differ only in the file with their main.
func (p *program) builtAs() string {
	l := p.layer
	if p.main == "" {
		return p.name
	}
	var links []string
	for _, linked := range l.links {
		links = append(links, linked.name)
	}
	helpers := strs.Without(l.sources, []string{p.main})
	lists := [][]string{helpers, l.cOptions, l.cxxOptions, strs.Sorted(links), l.labels, l.linkOptions, l.prebuilt}
	return fmt.Sprintf("%q %q %q", tree.TopOf(p.main), l.flags, lists)
}

// group gives one layer to the programs that are built and run alike.
func (v *variant) group(programs []*program) {
	var layers []*layer
	byKey := map[string]*layer{}
	for _, p := range programs {
		key := p.builtAs() + runAs(p.test)
		l := byKey[key]
		if l == nil {
			l, byKey[key], layers = p.layer, p.layer, append(layers, p.layer)
		} else {
			l.sources, l.listed = append(l.sources, p.main), append(l.listed, p.layer.listed...)
		}
		p.layer, l.programs = l, append(l.programs, p)
	}
	// The largest get the plainest names.
	slices.SortStableFunc(layers, func(a, b *layer) int { return len(b.programs) - len(a.programs) })
	for _, l := range layers {
		first := l.programs[0]
		l.name, l.sources = v.layerNames.pick(append(l.namesAsGroup(), first.name, first.name+"_main")...), strs.Sorted(l.sources)
	}
	v.layers = append(v.layers, layers...)
}

// isEach reports whether the layer's slot has a target for each main. A lone test does, so that the next one is picked up.
func (l *layer) isEach() bool {
	return len(l.programs) > 1 || len(l.programs) == 1 && l.programs[0].main != "" && l.programs[0].test != nil
}

func (l *layer) namesAsGroup() []string {
	if !l.isEach() {
		return nil
	}
	first := l.programs[0]
	dir := path.Base("/" + dirOf(first.main))
	switch isTestDir := tree.IsTestDir(first.main); {
	case first.test != nil:
		return []string{cmp.Or(Name(dir), "tests")}
	case isTestDir:
		return []string{"tools", dir + "_tools"}
	}
	return []string{cmp.Or(Name(dir), "programs"), dir + "_programs"}
}
