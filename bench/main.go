//go:build unix

// Command bench times vsgen against a purpose-written Gazelle extension, and
// against the least that any generator must do. Run it from this directory:
//
//	go run .
//
// It prints Markdown tables of medians. docs/performance.md has the latest.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A bench is one run of the benchmark.
type bench struct {
	dir      string
	runs     int
	packages int
	trees    map[string]pair
}

func main() {
	log.SetFlags(0)
	b := &bench{trees: map[string]pair{}}
	flag.IntVar(&b.runs, "runs", 5, "how often to run each program")
	flag.IntVar(&b.packages, "packages", 10_000, "the size of the large workspace; the small one is a tenth")
	only := flag.String("only", "gazelle,named,scaling,growth,infer,watch,typescript", "the parts to run")
	keep := flag.String("dir", "", "make the workspaces in this new directory, and keep them")
	flag.Parse()
	if err := b.run(*keep, strings.Split(*only, ",")); err != nil {
		log.Fatal("bench: ", err)
	}
}

func (b *bench) run(keep string, only []string) (err error) {
	if b.runs < 1 || b.packages < 100 {
		return errors.New("-runs must be at least 1, and -packages at least 100")
	}
	if keep == "" {
		b.dir, err = os.MkdirTemp("", "vsgen-bench")
		defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	} else if b.dir, err = filepath.Abs(keep); err == nil {
		err = os.Mkdir(b.dir, 0o777)
	}
	if err != nil {
		return err
	}
	for _, program := range []struct{ module, pkg string }{{"..", "./cmd/vsgen"}, {".", "./peers/gazelle"}, {".", "./peers/gazellego"}, {".", "./peers/floor"}} {
		if output, err := exec.Command("go", "build", "-C", program.module, "-o", b.dir, program.pkg).CombinedOutput(); err != nil {
			return fmt.Errorf("building %s: %w\n%s", program.pkg, err, output)
		}
	}
	fmt.Printf("%s %s/%s, %d cores, medians of %d runs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	for _, part := range []struct {
		name string
		run  func() error
	}{{"gazelle", b.againstGazelle}, {"named", b.namedPackage}, {"scaling", b.scaling}, {"growth", b.growth}, {"infer", b.infer}, {"watch", b.watch}, {"typescript", b.typeScript}} {
		if slices.Contains(only, part.name) {
			if err := part.run(); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	return nil
}

func (b *bench) vsgen(dir string, args ...string) job {
	return job{dir: dir, argv: append([]string{filepath.Join(b.dir, "vsgen")}, args...)}
}

func (b *bench) gazelle(dir string, args ...string) job {
	return job{dir: dir, argv: append([]string{filepath.Join(b.dir, "gazelle"), "-index=none"}, args...)}
}

func (b *bench) floor(dir string) job {
	return job{dir: dir, argv: []string{filepath.Join(b.dir, "floor")}}
}
