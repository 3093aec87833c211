//go:build unix

package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"

	"github.com/bazelbuild/buildtools/build"
)

// A tree is a workspace of one shape, which is up to date for both programs.
type tree struct {
	root, shape string
	packages    int
}

// tree returns the workspace with so many packages, in a shape.
func (b *bench) tree(shape string, packages int) (*tree, error) {
	t := b.trees[packages]
	if t == nil {
		t = &tree{root: filepath.Join(b.dir, "shapes"+strconv.Itoa(packages)), packages: packages}
		b.trees[packages] = t
		if err := writeSources(t.root, packages); err != nil {
			return nil, err
		}
	}
	if t.shape == shape {
		return t, nil
	}
	t.shape = shape
	if err := writeModels(t.root, shape, packages); err != nil {
		return nil, err
	}
	for file, j := range map[string]job{ourFile: b.cold(t.root), theirFile: b.gazelle(t.root)} {
		_, _, err := j.run()
		if err == nil && shape == edited {
			j.prepare = func() error { return eachBuildFile(t.root, file, packages, editByHand) }
			_, _, err = j.run()
		}
		if err != nil {
			return nil, err
		}
	}
	return t, inParallel(packages, t.checkSameTargets)
}

func (t *tree) checkSameTargets(i int) error {
	want := 13
	if t.shape == edited {
		want += 2
	}
	ours, ourErr := targetsIn(filepath.Join(t.root, packagePath(i), ourFile))
	theirs, theirErr := targetsIn(filepath.Join(t.root, packagePath(i), theirFile))
	if err := errors.Join(ourErr, theirErr); err != nil {
		return err
	}
	if len(ours) != want || !maps.Equal(ours, theirs) {
		return fmt.Errorf("%s should have the same %d targets in both:\nvsgen: %v\nGazelle: %v", packagePath(i), want, ours, theirs)
	}
	return nil
}

// targetsIn returns the text of each rule, without the comments above it.
func targetsIn(name string) (map[string]string, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	file, err := build.ParseBuild(name, data)
	if err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, rule := range file.Rules("") {
		rule.Call.Before = nil
		targets[rule.Name()] = build.FormatString(rule.Call)
	}
	return targets, nil
}

func comparisonHeading() {
	heading("Case", "Cache", "vsgen", "Gazelle", "Speed-up", "vsgen ÷ floor", "vsgen's peak", "Gazelle's peak")
}

// comparisonRow takes a floor of no time for none.
func comparisonRow(what, cache string, ours, theirs, floor sample) {
	overFloor := ""
	if floor.time > 0 {
		overFloor = ratio(ours, floor)
	}
	row(what, cache, ours.String(), theirs.String(), ratio(theirs, ours), overFloor, ours.memory(), theirs.memory())
}

func fillingRow(what string, filling, cold, theirs sample) {
	comparisonRow(what, "empty ("+ratio(filling, cold)+" off)", filling, theirs, sample{})
}

func (b *bench) nothingToChange(shape string) error {
	t, err := b.tree(shape, b.packages)
	if err != nil {
		return err
	}
	statting, err := b.statting(t.root, func(name string) bool { return name == ourFile || name == "VARIANTS.star" })
	if err != nil {
		return err
	}
	s, err := inTurn(b.runs, b.gazelle(t.root), b.cold(t.root), b.filling(t.root), b.job(t.root, "floor"), b.warm(t.root), statting)
	if err != nil {
		return err
	}
	theirs, cold, filling, listing, warm, stats := s[0], s[1], s[2], s[3], s[4], s[5]
	what := "nothing to change (" + shape + ")"
	comparisonHeading()
	comparisonRow(what, "warm", warm, theirs, stats)
	comparisonRow(what, "off", cold, theirs, listing)
	fillingRow(what, filling, cold, theirs)
	return nil
}

func (b *bench) firstGeneration() error {
	t, err := b.tree(shared, b.packages)
	if err != nil {
		return err
	}
	after := func(j job, file string, undo func(name string) error) job {
		j.prepare, j.reports = func() error { return eachBuildFile(t.root, file, t.packages, undo) }, true
		return j
	}
	// The Gazelle peer knows a package by its build file, so it cannot start from none.
	s, err := inTurn(b.runs,
		after(b.gazelle(t.root), theirFile, empty),
		after(b.cold(t.root), ourFile, os.Remove),
		after(b.cold(t.root), ourFile, empty))
	if err != nil {
		return err
	}
	comparisonHeading()
	comparisonRow("first generation (a), no file", "off", s[1], s[0], sample{})
	comparisonRow("first generation (a), empty file", "off", s[2], s[0], sample{})
	return nil
}

func (b *bench) namedPackage() error {
	for _, packages := range []int{b.packages / 10, b.packages} {
		t, err := b.tree(shared, packages)
		if err != nil {
			return err
		}
		warm := b.warm(t.root, packagePath(0))
		if err := warm.prepare(); err != nil {
			return err
		}
		warm.prepare = nil // nothing changes between these runs
		s, err := inTurn(10*b.runs, b.gazelle(t.root, packagePath(0)), warm, b.cold(t.root, packagePath(0)))
		if err != nil {
			return err
		}
		what := "one named package among " + strconv.Itoa(packages)
		comparisonHeading()
		comparisonRow(what, "warm", s[1], s[0], sample{})
		comparisonRow(what, "off", s[2], s[0], sample{})
	}
	return nil
}

func growthHeading() { heading("Ten times the", "From", "Before", "After", "Growth", "Peak after") }

func (b *bench) growthRow(what string, from int, small, large string, args ...string) error {
	before, after := b.cold(small, args...), b.cold(large, args...)
	before.reports, after.reports = args != nil, args != nil
	s, err := inTurn(b.runs, before, after)
	if err == nil {
		row(what, strconv.Itoa(from), s[0].String(), s[1].String(), ratio(s[1], s[0]), s[1].memory())
	}
	return err
}

// scaling grows the workspace.
func (b *bench) scaling() error {
	growthHeading()
	small, smallErr := b.tree(shared, b.packages/10)
	large, largeErr := b.tree(shared, b.packages)
	if err := errors.Join(smallErr, largeErr); err != nil {
		return err
	}
	return b.growthRow("packages", b.packages/10, small.root, large.root)
}

// growth grows one package.
func (b *bench) growth() error {
	growthHeading()
	for i, c := range []struct {
		what  string
		from  int
		files func(int) map[string]string
		args  []string
	}{
		{"files in a package", b.packages, manyFiles, nil},
		{"units in a package", b.packages / 10, manyUnits, nil},
		{"units in an HTML graph", b.packages / 10, manyUnits, []string{"graph", "-format=html"}},
		{"variants, which share", max(b.packages/100, 2), manyVariants, nil},
		{"variants, each with a configuration", max(b.packages/100, 2), configuredVariants, nil},
		{"files of each", b.packages / 10, filesOfEach, nil},
		{"selectors, each with its unit", b.packages / 10, selectorsOnEach, nil},
		{"selectors, all on one unit", b.packages / 10, selectorsOnOne, nil},
	} {
		var roots []string
		for _, n := range []int{c.from, 10 * c.from} {
			root := filepath.Join(b.dir, fmt.Sprintf("scaling%d-%d", i, n))
			j := b.cold(root)
			j.prepare = func() error { return errors.Join(write(root, "WORKSPACE", ""), writeAll(root, c.files(n))) }
			if _, _, err := j.run(); err != nil {
				return err
			}
			roots = append(roots, root)
		}
		if err := b.growthRow(c.what, c.from, roots[0], roots[1], c.args...); err != nil {
			return err
		}
	}
	return nil
}
