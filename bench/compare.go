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

// A pair is one workspace twice: as vsgen generates it, and as Gazelle does.
type pair struct{ ours, theirs string }

// workspaces returns a pair that is up to date, and in which both have the same targets.
func (b *bench) workspaces(shape string, packages int) (pair, error) {
	name := shape + strconv.Itoa(packages)
	if p, ok := b.trees[name]; ok {
		return p, nil
	}
	p := pair{filepath.Join(b.dir, name+"-vsgen"), filepath.Join(b.dir, name+"-gazelle")}
	for _, j := range []job{b.vsgen(p.ours), b.gazelle(p.theirs)} {
		if err := makeWorkspace(j.dir, shape, packages); err != nil {
			return p, err
		}
		_, _, err := j.run()
		if err == nil && shape == edited {
			j.prepare = func() error { return eachBuildFile(j.dir, packages, editByHand) }
			_, _, err = j.run()
		}
		if err != nil {
			return p, err
		}
	}
	b.trees[name] = p
	return p, p.checkSameTargets(shape, packages)
}

func (p pair) checkSameTargets(shape string, packages int) error {
	want := 13
	if shape == edited {
		want += 2
	}
	for i := range packages {
		ours, err := targetsIn(filepath.Join(p.ours, packagePath(i), "BUILD.bazel"))
		if err != nil {
			return err
		}
		theirs, err := targetsIn(filepath.Join(p.theirs, packagePath(i), "BUILD.bazel"))
		if err != nil {
			return err
		}
		if len(ours) != want || !maps.Equal(ours, theirs) {
			return fmt.Errorf("%s should have the same %d targets in both:\nvsgen: %v\nGazelle: %v", packagePath(i), want, ours, theirs)
		}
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

func (b *bench) againstGazelle() error {
	heading("Case", "Packages", "vsgen", "Gazelle", "Speed-up", "Floor", "vsgen ÷ floor", "vsgen's peak", "Gazelle's peak")
	for _, c := range []struct {
		name, shape string
		// ours and theirs, if set, undo the generation of one build file.
		ours, theirs func(name string) error
	}{
		{"nothing to change (a)", shared, nil, nil},
		{"nothing to change (b)", inline, nil, nil},
		{"nothing to change (c)", edited, nil, nil},
		// The Gazelle peer knows a package by its build file, so it cannot start from none.
		{"first generation (a), no file", shared, os.Remove, empty},
		{"first generation (a), empty file", shared, empty, empty},
	} {
		for _, packages := range []int{b.packages / 10, b.packages} {
			p, err := b.workspaces(c.shape, packages)
			if err != nil {
				return err
			}
			ours, theirs := b.vsgen(p.ours), b.gazelle(p.theirs)
			if c.ours != nil {
				ours.prepare = func() error { return eachBuildFile(p.ours, packages, c.ours) }
				theirs.prepare = func() error { return eachBuildFile(p.theirs, packages, c.theirs) }
			}
			s, err := inTurn(b.runs, ours, theirs, b.floor(p.ours))
			if err != nil {
				return err
			}
			row(c.name, strconv.Itoa(packages), s[0].String(), s[1].String(), ratio(s[1], s[0]), s[2].String(), ratio(s[0], s[2]), s[0].memory(), s[1].memory())
		}
	}
	return nil
}

func (b *bench) namedPackage() error {
	heading("One named package, among", "vsgen", "Gazelle", "Speed-up")
	sizes := []int{b.packages / 10, b.packages}
	var jobs []job
	for _, packages := range sizes {
		p, err := b.workspaces(shared, packages)
		if err != nil {
			return err
		}
		jobs = append(jobs, b.vsgen(p.ours, packagePath(0)), b.gazelle(p.theirs, packagePath(0)))
	}
	s, err := inTurn(10*b.runs, jobs...)
	for i := 0; err == nil && i < len(sizes); i++ {
		row(strconv.Itoa(sizes[i]), s[2*i].String(), s[2*i+1].String(), ratio(s[2*i+1], s[2*i]))
	}
	return err
}

func growthHeading() { heading("Ten times the", "From", "Before", "After", "Growth", "Peak after") }

func (b *bench) growthRow(what string, from int, small, large string, args ...string) error {
	before, after := b.vsgen(small, args...), b.vsgen(large, args...)
	before.reports, after.reports = args != nil, args != nil
	s, err := inTurn(3*b.runs, before, after)
	if err == nil {
		row(what, strconv.Itoa(from), s[0].String(), s[1].String(), ratio(s[1], s[0]), s[1].memory())
	}
	return err
}

// scaling grows the workspace.
func (b *bench) scaling() error {
	growthHeading()
	small, smallErr := b.workspaces(shared, b.packages/10)
	large, largeErr := b.workspaces(shared, b.packages)
	if err := errors.Join(smallErr, largeErr); err != nil {
		return err
	}
	return b.growthRow("packages", b.packages/10, small.ours, large.ours)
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
		{"files of each", b.packages / 10, filesOfEach, nil},
		{"selectors, each with its unit", b.packages / 10, selectorsOnEach, nil},
		{"selectors, all on one unit", b.packages / 10, selectorsOnOne, nil},
	} {
		var roots []string
		for _, n := range []int{c.from, 10 * c.from} {
			root := filepath.Join(b.dir, fmt.Sprintf("scaling%d-%d", i, n))
			j := b.vsgen(root)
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
