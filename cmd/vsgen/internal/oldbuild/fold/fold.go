// Package fold writes one model for several builds of a project.
//
// First each build is laid out by itself, as a variant: its targets become layers, each header gets a layer, and
// flags go to the lowest layer that can hand them on. That comes to a list of facts, such as "layer core has the
// macro X". Then each fact is written once, under the selector for just the variants that have it.
package fold

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// A variant is one build, as it is laid out.
type variant struct {
	*oldbuild.Build
	tree         tree.Tree
	preprocessor *oldbuild.Preprocessor
	// layers has each after those that it links.
	layers []*layer
	slots  []slot
	// settings are those of its configuration, by their keywords.
	settings map[string][]string
	// layerNames and slotNames are those that are taken.
	layerNames, slotNames names
	lost                  []oldbuild.Loss
}

// Models returns the model, and then one that infers nothing, in case the includes lead inference astray.
func Models(t tree.Tree, builds []*oldbuild.Build) []draft.Guess {
	files := newIndex(t, builds)
	var variants []*variant
	for _, b := range builds {
		v := &variant{Build: b, tree: t, preprocessor: oldbuild.NewPreprocessor(t, b), layerNames: names{}, slotNames: names{}}
		v.slotNames.take(draft.Production, "units")
		v.readSettings()
		v.addLayers()
		v.placeHeaders(files)
		v.addSlots(files)
		variants = append(variants, v)
	}
	return []draft.Guess{write(t, files, variants, true), write(t, files, variants, false)}
}

// Project returns a tree without what the builds have made in it.
func Project(t tree.Tree, builds []*oldbuild.Build) tree.Tree {
	var dirs []string
	for _, b := range builds {
		if b.Dir != "" {
			dirs = append(dirs, b.Dir)
		}
	}
	t.Files = strs.Where(t.Files, func(file string) bool { return !tree.InAny(dirs, file) && !strings.Contains("/"+file, "/CMakeFiles/") })
	t.Subpackages = strs.Where(t.Subpackages, func(dir string) bool { return !tree.InAny(dirs, dir) })
	return t
}

func (v *variant) lose(sentence, name string) {
	v.lost = append(v.lost, oldbuild.Loss{Sentence: sentence, Name: name})
}

// caveatsOf has one sentence for each kind of loss.
func caveatsOf(variants []*variant) []string {
	var sentences []string
	named := map[string][]string{}
	for _, v := range variants {
		for _, loss := range slices.Concat(v.Lost, v.lost) {
			sentences, named[loss.Sentence] = append(sentences, loss.Sentence), append(named[loss.Sentence], loss.Name)
		}
	}
	return strs.Each(once.Each(sentences), func(sentence string) string {
		return fmt.Sprintf(sentence, strings.Join(once.Each(named[sentence]), ", "))
	})
}

// about says which tools the variants were read from.
func about(variants []*variant) string {
	var tools []string
	for _, v := range variants {
		tools = append(tools, v.Tool)
	}
	return spell.Count(len(variants), "build") + " from " + strings.Join(once.Each(tools), " and ")
}

// names are those of one kind that are in use. Two that differ only in case would give the same unit.
type names map[string]bool

var notInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// Name returns what a layer, a slot or a variant can be called, or "".
func Name(text string) string {
	return strings.TrimLeft(strings.TrimRight(notInName.ReplaceAllString(text, "_"), "_"), "_-")
}

func (n names) take(all ...string) {
	for _, name := range all {
		n[strings.ToLower(name)] = true
	}
}

// pick takes the first of some wishes that is free, or else the last with a number.
func (n names) pick(wishes ...string) string {
	wishes = strs.Without(strs.Each(wishes, Name), []string{""})
	if len(wishes) == 0 {
		wishes = []string{"unnamed"}
	}
	for i := 0; ; i++ {
		name := fmt.Sprint(wishes[len(wishes)-1], "_", i-len(wishes)+2)
		if i < len(wishes) {
			name = wishes[i]
		}
		if !n[strings.ToLower(name)] {
			n.take(name)
			return name
		}
	}
}

func isGenerated(file string) bool { return relpath.Within(oldbuild.GeneratedDir, file) }

func dirOf(file string) string {
	dir, _ := relpath.Split(file)
	return dir
}

// common returns the items of the first list that all others have too.
func common(lists [][]string) []string {
	if len(lists) == 0 {
		return nil
	}
	shared := lists[0]
	for _, list := range lists[1:] {
		shared = strs.Where(shared, func(item string) bool { return slices.Contains(list, item) })
	}
	return shared
}
