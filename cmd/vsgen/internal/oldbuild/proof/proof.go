// Package proof holds a build file against the builds that its model was made from.
//
// It goes by the file's own text, and works out each compiler's flags as Bazel does. So it shares no mistake with package fold.
package proof

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Result is what the proof finds for one variant.
type Result struct {
	Variant string
	// Agreeing is how many of all the old build's compilations the build file has just so.
	Agreeing, Compilations int
	Differences            []Difference
}

// A Difference is one that some files have.
type Difference struct {
	What  string
	Files []string
}

func (r *Result) note(file string, differences []string) {
	if r.Compilations++; len(differences) == 0 {
		r.Agreeing++
	}
	for _, what := range differences {
		what = strings.ReplaceAll(what, "{variant}", r.Variant)
		at := slices.IndexFunc(r.Differences, func(d Difference) bool { return d.What == what })
		if at < 0 {
			at, r.Differences = len(r.Differences), append(r.Differences, Difference{What: what})
		}
		r.Differences[at].Files = append(r.Differences[at].Files, strings.TrimPrefix(file, oldbuild.GeneratedDir+"/"))
	}
}

// Check compares each compilation of a build with the closest one of the same file among a variant's rules.
func Check(t tree.Tree, b *oldbuild.Build, v *Variant) Result {
	c := &checker{Variant: v, preprocessor: oldbuild.NewPreprocessor(t, b), verdicts: map[pair][]string{}}
	type group struct {
		flags *oldbuild.Flags
		rule  *compiler
	}
	var order []group
	files, result, isOld := map[group][]string{}, Result{Variant: b.Variant}, map[string]bool{}
	for _, target := range b.Targets {
		for _, s := range target.Sources {
			g := group{s.Flags, c.closest(s)}
			order, files[g], isOld[s.Path] = append(order, g), append(files[g], s.Path), true
		}
	}
	for _, g := range once.Each(order) {
		differences := []string{"is not compiled"}
		if g.rule != nil {
			differences = slices.Concat(c.compare(g.flags, g.rule), c.compareIncludes(files[g], g.flags, g.rule))
		}
		for _, file := range files[g] {
			result.note(file, differences)
		}
	}
	for _, file := range v.files {
		if !isOld[file] {
			result.note(file, []string{"is compiled, and was not"})
		}
	}
	return result
}

type checker struct {
	*Variant
	preprocessor *oldbuild.Preprocessor
	verdicts     map[pair][]string
}

type pair struct {
	old *oldbuild.Flags
	now *compiler
}

func (c *checker) closest(s oldbuild.Source) *compiler {
	if len(c.compilers[s.Path]) == 0 {
		return nil
	}
	return slices.MinFunc(c.compilers[s.Path], func(a, b *compiler) int { return len(c.compare(s.Flags, a)) - len(c.compare(s.Flags, b)) })
}

// compare returns how the macros, the include path and the language standard differ.
func (c *checker) compare(old *oldbuild.Flags, now *compiler) []string {
	differences, isKnown := c.verdicts[pair{old, now}]
	if isKnown {
		return differences
	}
	add := func(format string, items []string) {
		for _, item := range items {
			differences = append(differences, fmt.Sprintf(format, relpath.Display(item)))
		}
	}
	macros := strs.Each(old.Macros, func(macro string) string {
		spellings := strs.Each(c.starts, func(dir string) string { return oldbuild.SeenFrom(dir, macro) }) // a path starts where a test does
		return spellings[max(0, slices.IndexFunc(spellings, func(spelt string) bool { return slices.Contains(now.Macros, spelt) }))]
	})
	add("lacks the macro %s", strs.Without(macros, now.Macros))
	add("has the macro %s too", strs.Without(now.Macros, macros))
	add("lacks %s on the include path", strs.Without(old.Includes, now.Includes))
	add("has %s on the include path too", strs.Without(now.Includes, append([]string{""}, old.Includes...))) // Bazel has the top anyway
	add("is not made to include %s", strs.Without(old.Forced, now.Forced))
	if old.Standard() != now.Standard() {
		name := func(f *oldbuild.Flags) string { return cmp.Or(f.Standard(), "the compiler's default") }
		differences = append(differences, fmt.Sprintf("has the standard %s, and not %s", name(now.Flags), name(old)))
	}
	c.verdicts[pair{old, now}] = differences
	return differences
}

// compareIncludes returns the headers that Bazel would hide from some files, or find in another place.
func (c *checker) compareIncludes(files []string, old *oldbuild.Flags, now *compiler) (differences []string) {
	c.preprocessor.Walk(files, old, func(_ string, include oldbuild.Include) {
		if include.File != "" && !now.has(include.File) {
			differences = append(differences, "cannot include "+include.File)
		}
		for _, dir := range include.Dirs[min(1, len(include.Dirs)):] {
			rival := path.Join(dir, include.Name)
			if rival != include.File && now.has(rival) && !now.searchesFirst(include.Dirs[0], dir) {
				differences = append(differences, fmt.Sprintf("may include %s in place of %s", rival, include.File))
			}
		}
	})
	return once.Each(differences)
}
