//go:build unix

// Command bench times vsgen against a purpose-written Gazelle extension, and
// against the least that any generator must do. Run it from this directory:
//
//	go run .                           # all but TypeScript, at 2,000 packages
//	go run . -packages 10000 -only a   # one case, at full size
//
// It prints Markdown tables of medians. docs/performance.md has the latest.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A bench is one run of the benchmark.
type bench struct {
	dir      string
	runs     int
	packages int
	trees    map[int]*tree // by their number of packages
}

func main() {
	log.SetFlags(0)
	b := &bench{trees: map[int]*tree{}}
	flag.IntVar(&b.runs, "runs", 3, "how often to run each program")
	flag.IntVar(&b.packages, "packages", 2000, "the size of the large workspace; the small one is a tenth")
	only := flag.String("only", "a,b,c,first,named,scaling,growth,infer,adoption,watch", "the cases to run, which may also be init and typescript")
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
	cases := map[string]func() error{
		shared:  func() error { return b.nothingToChange(shared) },
		inline:  func() error { return b.nothingToChange(inline) },
		edited:  func() error { return b.nothingToChange(edited) },
		"first": b.firstGeneration, "named": b.namedPackage, "scaling": b.scaling, "growth": b.growth,
		"infer": b.infer, "adoption": b.adoption, "init": b.initFrom, "watch": b.watch, "typescript": b.typeScript,
	}
	for _, name := range only {
		if cases[name] == nil {
			return fmt.Errorf("there is no case %q; the cases are %s", name, slices.Sorted(maps.Keys(cases)))
		}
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
	programs := []struct{ module, pkg string }{
		{"..", "./cmd/vsgen"}, {".", "./peers/gazelle"}, {".", "./peers/gazellego"}, {".", "./peers/floor"},
	}
	for _, program := range programs {
		if output, err := exec.Command("go", "build", "-C", program.module, "-o", b.dir, program.pkg).CombinedOutput(); err != nil {
			return fmt.Errorf("building %s: %w\n%s", program.pkg, err, output)
		}
	}
	fmt.Printf("%s %s/%s, %d cores, medians of %d runs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	for _, name := range only {
		if err := cases[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) job(dir, program string, args ...string) job {
	return job{dir: dir, argv: append([]string{filepath.Join(b.dir, program)}, args...)}
}

// cold is vsgen without a cache.
func (b *bench) cold(dir string, args ...string) job {
	return b.job(dir, "vsgen", append(args, "-cache=off")...)
}

// filling is vsgen with an empty cache.
func (b *bench) filling(dir string) job {
	cache := filepath.Join(b.dir, "empty-cache")
	j := b.job(dir, "vsgen", "-cache="+cache)
	j.prepare = func() error { return os.RemoveAll(cache) }
	return j
}

// warm is vsgen with a cache that a run over the whole workspace has just left.
func (b *bench) warm(dir string, args ...string) job {
	cache := "-cache=" + filepath.Join(b.dir, "cache")
	j := b.job(dir, "vsgen", append(args, cache)...)
	j.prepare = func() error {
		time.Sleep(100 * time.Millisecond) // the cache trusts no newer file
		_, _, err := b.job(dir, "vsgen", cache).run()
		return err
	}
	return j
}

// gazelle is the extension for the model of the shapes.
func (b *bench) gazelle(dir string, args ...string) job {
	return b.job(dir, "gazelle", append([]string{"-index=none", "-build_file_name=" + theirFile}, args...)...)
}

// statting is the floor for a warm run. It takes the directories, and the files that isRead chooses.
func (b *bench) statting(dir string, isRead func(name string) bool) (job, error) {
	var list strings.Builder
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if err == nil && (e.IsDir() || isRead(e.Name())) {
			list.WriteString(path + "\n")
		}
		return err
	})
	return b.job(dir, "floor", filepath.Join(b.dir, "inputs")), errors.Join(err, write(b.dir, "inputs", list.String()))
}
