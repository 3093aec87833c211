package oldbuild

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/once"
)

// Tidy leaves one target for each thing that Bazel has to build, each after those that it links. A reader calls it last.
func (b *Build) Tidy() {
	b.sortTargets()
	standIns := map[*Target][]*Target{}
	b.findTwins(standIns)
	var kept []*Target
	same, renamed := map[string]*Target{}, map[string]string{}
	for _, t := range b.Targets {
		t.relink(standIns)
		switch key := t.key(); {
		case standIns[t] != nil:
		case t.Kind == Program && (t.IsIncomplete || len(t.Sources)+len(t.Links) == 0):
			b.Lose("These programs are left out, since they lack a source: %s.", "%s", t.Name)
			renamed[t.Name] = ""
		case t.Kind == Program && same[key] != nil:
			b.Lose("These programs are just like another, and so is their test: %s.", "%s (%s)", t.Name, same[key].Name)
			renamed[t.Name] = same[key].Name
		case t.Kind < Program && len(t.Sources)+len(t.Headers) == 0 && t.wrapsObjects():
			standIns[t] = t.Links
		default:
			kept, same[key] = append(kept, t), t
		}
	}
	b.Targets = kept
	b.sortTargets()
	b.tidyTests(renamed)
}

// sortTargets also breaks any circle of links.
func (b *Build) sortTargets() {
	const entered, left = 1, 2
	var sorted []*Target
	state := map[*Target]int{}
	var visit func(t *Target)
	visit = func(t *Target) {
		if state[t] != 0 {
			return
		}
		state[t] = entered
		t.Links = slices.DeleteFunc(slices.Clone(t.Links), func(linked *Target) bool { return state[linked] == entered })
		for _, linked := range t.Links {
			visit(linked)
		}
		state[t], sorted = left, append(sorted, t)
	}
	for _, t := range b.Targets {
		visit(t)
	}
	b.Targets = sorted
}

// wrapsObjects hands a library's own link options to the objects that it is made of, and reports whether there are any.
func (t *Target) wrapsObjects() bool {
	i := slices.IndexFunc(t.Links, func(linked *Target) bool { return linked.Kind == Objects })
	if i >= 0 {
		t.Links[i].LinkOptions = once.Each(append(t.Links[i].LinkOptions, t.LinkOptions...))
	}
	return i >= 0
}

func (t *Target) relink(standIns map[*Target][]*Target) {
	var links []*Target
	for _, linked := range t.Links {
		if standIns[linked] == nil {
			links = append(links, linked)
		}
		links = append(links, standIns[linked]...)
	}
	t.Links = slices.DeleteFunc(once.Each(links), func(linked *Target) bool { return linked == t })
}

// ofLinkage matches the macros by which a shared library differs from a static one.
var ofLinkage = regexp.MustCompile(`(?i)export|import|dll|shared|static|dynamic|visib|building|(^|_)(pic|api)(_|$|=)`)

// key is the same for targets that come to the same thing when they are linked statically.
func (t *Target) key() string {
	var key strings.Builder
	key.WriteString(t.sourcesKey())
	for _, s := range t.Sources {
		fmt.Fprint(&key, s.Includes, s.Forced, s.Options)
	}
	for _, linked := range t.Links {
		key.WriteString(" " + linked.Name)
	}
	return fmt.Sprint(t.Kind, key.String(), t.LinkOptions)
}

func (t *Target) sourcesKey() string {
	var macros []string
	for _, s := range t.Sources {
		macros = append(macros, s.Macros...)
	}
	return fmt.Sprint(t.Files(), strs.Where(strs.Sorted(macros), func(macro string) bool { return !ofLinkage.MatchString(macro) }))
}

// findTwins has a static library stand in for a shared one of the same sources, under the shorter name.
func (b *Build) findTwins(standIns map[*Target][]*Target) {
	static := map[string]*Target{}
	for _, t := range b.Targets {
		if t.Kind == Static && len(t.Sources) > 0 {
			static[t.sourcesKey()] = t
		}
	}
	for _, t := range b.Targets {
		if t.Kind != Shared {
			continue
		}
		twin := static[t.sourcesKey()]
		if twin == nil {
			b.Lose("These shared libraries are linked statically. For a shared object, add a cc_shared_library: %s.", "%s", t.Name)
			continue
		}
		b.Lose("Of these twins, only the static one is built: %s.", "%s and %s", twin.Name, t.Name)
		standIns[t], twin.LinkOptions = []*Target{twin}, t.LinkOptions
		if len(t.Name) < len(twin.Name) {
			twin.Name = t.Name
		}
	}
}

// Programs returns the names of the targets that a test runs.
func (t Test) Programs() (names []string) {
	for i, part := range strings.Split(strings.Join(slices.Concat(t.Command, t.Env), " "), ProgramMark) {
		if i%2 == 1 {
			names = append(names, part)
		}
	}
	return names
}

// tidyTests follows the programs that have given way to another, or to none.
func (b *Build) tidyTests(renamed map[string]string) {
	var kept []Test
	seen, standsIn := map[string]bool{}, strs.SetOf(slices.Collect(maps.Values(renamed)))
	for _, t := range b.Tests {
		isLost := false
		for _, name := range t.Programs() {
			if other, isGone := renamed[name]; isGone {
				rename := func(word string) string {
					return strings.ReplaceAll(word, ProgramMark+name+ProgramMark, ProgramMark+other+ProgramMark)
				}
				t.Command, t.Env, isLost = strs.Each(t.Command, rename), strs.Each(t.Env, rename), isLost || other == ""
			}
		}
		isRenamed := slices.ContainsFunc(t.Programs(), func(name string) bool { return standsIn[name] })
		key := fmt.Sprint(t.Command, t.Env, t.Dir, t.Verdict, t.After)
		switch {
		case isLost:
			b.Lose("These tests are left out, with their programs: %s.", "%s", t.Name)
		case !seen[key] || !isRenamed:
			kept, seen[key] = append(kept, t), true
		}
	}
	b.Tests = kept
}
