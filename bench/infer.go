//go:build unix

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	filesPerPackage = 20
	fileSize        = 1024
)

const inferringConvention = `load("@vsgen//starlark/adapters:cc.star", "cc")

def library():
    vsgen.options(visibility = ["//visibility:public"])
    variants.layers("main")
    variants.roles("production")
    variants.variant("v", roles = {"production": ["main"]})
    variant_sources.defaults(adapter = cc.library, sets = {"c": ["."]}, infer = True)
    variant_sources.defaults(attrs = {"target_compatible_with": ["@platforms//os:linux"]})
`

// includeForms have a third of the includes under a condition, which is true or unknown.
var includeForms = []string{
	"#include %q\n", "#include %q\n", "#if defined(__linux__) && !defined(_WIN32)\n#include %q\n#endif\n",
	"#include %q\n", "#include %q\n", "#ifdef WITH_EXTRAS\n#include %q\n#endif\n",
}

// An importGraph is a workspace in which each file imports from packages with lower numbers.
type importGraph struct {
	// A file has so many imports, and the files of a package import from so many neighbours.
	packages, imports, neighbours int
	// isAwkward has the numbers fall along the walk, and a header included by its name alone. Then vsgen
	// must look into every package first, and meets a dependency before its turn.
	isAwkward bool
}

func (g importGraph) dirOf(pkg int) string {
	if g.isAwkward {
		pkg = g.packages - 1 - pkg
	}
	return packagePath(pkg)
}

// fileOf returns the path of a C file, and what includes it.
func (g importGraph) fileOf(pkg, file int) (inWorkspace, included string) {
	name := fmt.Sprintf("f%d.%c", file, "hc"[file%2])
	if g.isAwkward {
		name = fmt.Sprintf("p%d_%s", pkg, name)
		return g.dirOf(pkg) + "/" + name, name
	}
	return g.dirOf(pkg) + "/" + name, g.dirOf(pkg) + "/" + name
}

// each visits every file with the packages that it imports from, on several goroutines.
func (g importGraph) each(visit func(pkg, file int, imported []int) error) error {
	random := rand.New(rand.NewPCG(1, 1))
	nearOf := make([][]int, g.packages)
	for pkg := range nearOf {
		for len(nearOf[pkg]) < min(pkg, g.neighbours) {
			if other := random.IntN(pkg); !slices.Contains(nearOf[pkg], other) {
				nearOf[pkg] = append(nearOf[pkg], other)
			}
		}
	}
	return inParallel(g.packages, func(pkg int) error {
		near := nearOf[pkg]
		for file := range filesPerPackage {
			var imported []int
			for i := 0; i < g.imports && pkg > 0; i++ {
				imported = append(imported, near[(file+i)%len(near)])
			}
			if err := visit(pkg, file, imported); err != nil {
				return err
			}
		}
		return nil
	})
}

func padded(text, line string) string {
	for n := 0; len(text) < fileSize; n++ {
		text += strings.ReplaceAll(line, "#", fmt.Sprint(n))
	}
	return text
}

func (g importGraph) writeC(root string) error {
	err := errors.Join(write(root, "WORKSPACE", ""), write(root, "library.star", inferringConvention))
	return errors.Join(err, g.each(func(pkg, file int, imported []int) error {
		text := ""
		for i, other := range imported {
			_, included := g.fileOf(other, 2*((file+i)%(filesPerPackage/2)))
			text += fmt.Sprintf(includeForms[(file*g.imports+i)%len(includeForms)], included)
		}
		if file == 0 {
			if err := write(root, g.dirOf(pkg)+"/VARIANTS.star", "load(\"//:library.star\", \"library\")\nlibrary()\n"); err != nil {
				return err
			}
		}
		name, _ := g.fileOf(pkg, file)
		return write(root, name, padded(text, "// Adds #.\nstatic int add#(int n) { return n + #; }\n"))
	}))
}

func (g importGraph) writeGo(root string) error {
	err := errors.Join(write(root, "WORKSPACE", ""), write(root, "BUILD.bazel", "# gazelle:prefix example.com/m\n"))
	return errors.Join(err, g.each(func(pkg, file int, imported []int) error {
		text := "package " + path.Base(g.dirOf(pkg)) + "\n\nimport (\n"
		for _, other := range imported {
			text += fmt.Sprintf("\t_ \"example.com/m/%s\"\n", g.dirOf(other))
		}
		name := fmt.Sprintf("%s/f%d.go", g.dirOf(pkg), file)
		return write(root, name, padded(text+")\n", "// Adds #.\nfunc add#(n int) int { return n + # }\n"))
	}))
}

// generated writes a workspace, runs a job in it once, and returns the packages that the last one depends on.
func (g importGraph) generated(j job, write func(root string) error) ([]string, error) {
	j.prepare = func() error { return write(j.dir) }
	if _, _, err := j.run(); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(j.dir, g.dirOf(g.packages-1), "BUILD.bazel"))
	return regexp.MustCompile(`"//libs/g\d+/p\d+`).FindAllString(string(text), -1), err
}

// inferred writes the workspace in C and in Go, and checks that vsgen and Gazelle give the last package the same dependencies.
func (b *bench) inferred(name string, g importGraph) (ours, theirs string, err error) {
	ours, theirs = filepath.Join(b.dir, name+"-vsgen"), filepath.Join(b.dir, name+"-gazelle")
	ourDeps, ourErr := g.generated(b.cold(ours), g.writeC)
	theirDeps, theirErr := g.generated(b.job(theirs, "gazellego"), g.writeGo)
	if err := errors.Join(ourErr, theirErr); err != nil {
		return "", "", err
	}
	if len(ourDeps) != g.neighbours || !slices.Equal(ourDeps, theirDeps) {
		return "", "", fmt.Errorf("in %s, vsgen infers %q, and Gazelle %q", name, ourDeps, theirDeps)
	}
	return ours, theirs, nil
}

// infer times inference against Gazelle's for Go, and as the packages and the imports grow.
func (b *bench) infer() error {
	for _, shape := range []struct {
		dir, what string
		graph     importGraph
	}{
		{"infer", "inference", importGraph{packages: b.packages, imports: 5, neighbours: 8}},
		{"wide", "inference, 24 dependencies", importGraph{packages: b.packages, imports: 5, neighbours: 24}},
		{"names", "inference by names", importGraph{packages: b.packages, imports: 5, neighbours: 8, isAwkward: true}},
	} {
		ours, theirs, err := b.inferred(shape.dir, shape.graph)
		if err == nil {
			err = b.inferAgainstGazelle(shape.what, shape.graph, ours, theirs)
		}
		if err != nil {
			return err
		}
	}
	few, many := filepath.Join(b.dir, "infer-few"), filepath.Join(b.dir, "infer-many")
	for dir, imports := range map[string]int{few: 5, many: 50} {
		g := importGraph{packages: b.packages / 10, imports: imports, neighbours: 8}
		if _, err := g.generated(b.cold(dir), g.writeC); err != nil {
			return err
		}
	}
	growthHeading()
	large := filepath.Join(b.dir, "infer-vsgen")
	return errors.Join(b.growthRow("packages that infer", b.packages/10, few, large), b.growthRow("imports in a file", 5, few, many))
}

func (b *bench) inferAgainstGazelle(what string, g importGraph, ours, theirs string) error {
	statting, err := b.statting(ours, func(string) bool { return true })
	if err != nil {
		return err
	}
	last := g.dirOf(g.packages - 1) // which depends on the most
	s, err := inTurn(b.runs,
		b.job(theirs, "gazellego"), b.cold(ours), b.filling(ours), b.warm(ours), statting, b.afterNewImport(g, ours),
		b.warm(ours, last), b.job(theirs, "gazellego", "-index=lazy", "-r=false", last))
	if err != nil {
		return err
	}
	indexed, cold, filling, warm, stats, changed, named, lazy := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
	comparisonHeading()
	comparisonRow(what+", nothing to change", "warm", warm, indexed, stats)
	comparisonRow(what+", one new import", "warm", changed, indexed, stats)
	comparisonRow(what+", one named package", "warm", named, lazy, sample{})
	comparisonRow(what+", nothing to change", "off", cold, indexed, sample{})
	fillingRow(what+", nothing to change", filling, cold, indexed)
	return nil
}

// afterNewImport is a warm run in which a package that many depend on gets another dependency.
func (b *bench) afterNewImport(g importGraph, root string) job {
	j := b.warm(root)
	warm, imported := j.prepare, 0
	j.reports = true
	j.prepare = func() error {
		err := warm()
		imported++
		name, _ := g.fileOf(50, 1)
		_, included := g.fileOf(imported%50, 0)
		return errors.Join(err, write(root, name, fmt.Sprintf("#include %q\n", included)))
	}
	return j
}
