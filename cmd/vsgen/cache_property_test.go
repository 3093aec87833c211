package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

var histories = flag.Int("histories", 8, "how many random histories to run with and without the cache")

// twins are two workspaces that get the same changes. Only the first has a cache.
type twins struct {
	*rand.Rand
	both  [2]testenv.Workspace
	cache string
	flags []string
	log   []string
	// sound counts the runs without an error, of all histories.
	sound *atomic.Int64
}

var twinPackages = []string{"a", "b", "c", "a/src/sub", "deep/er/d"}

func (tw *twins) pick(choices ...string) string { return choices[tw.IntN(len(choices))] }

// rarely returns text one time in n.
func (tw *twins) rarely(n int, text string) string {
	if tw.IntN(n) == 0 {
		return text
	}
	return ""
}

func (tw *twins) pkg() string { return tw.pick(twinPackages...) }

// unit returns the label of one in another package.
func (tw *twins) unit(from string) string {
	others := slices.DeleteFunc(slices.Clone(twinPackages), func(pkg string) bool { return pkg == from })
	return "//" + tw.pick(others...) + tw.pick(":xMain", ":yMain")
}

func (tw *twins) source() string {
	return tw.pkg() + tw.pick("/src/", "/src/", "/src/in/", "/x/", "/test/") + tw.pick("p.h", "q.h", "r.h", "s.c", "m.py", "__init__.py")
}

// do makes a change that may well fail, as in both workspaces alike.
func (tw *twins) do(what string, change func(w testenv.Workspace) error) {
	tw.log = append(tw.log, what)
	for _, w := range tw.both {
		_ = change(w)
	}
}

func (tw *twins) write(path, text string) {
	tw.do(fmt.Sprintf("write %s %q", path, text), func(w testenv.Workspace) error {
		if err := os.MkdirAll(w.Path(path+"/.."), 0o777); err != nil {
			return err
		}
		return os.WriteFile(w.Path(path), []byte(text), 0o666)
	})
}

// edit changes a file in place, and sets its time back.
func (tw *twins) edit(path, old, replacement string) {
	tw.do(fmt.Sprintf("edit %s %q %q", path, old, replacement), func(w testenv.Workspace) error {
		info, err := os.Stat(w.Path(path))
		if err != nil || info.IsDir() {
			return err
		}
		w.Write(path, strings.Replace(w.Read(path), old, replacement, 1))
		return os.Chtimes(w.Path(path), info.ModTime(), info.ModTime())
	})
}

func (tw *twins) writeConvention() {
	tw.write("tools/words.star", fmt.Sprintf("TAG = %q\n", tw.pick("one", "two"))+tw.rarely(12, "print(TAG)\n"))
	tw.write("tools/c.star", `load("@vsgen//starlark/adapters:cc.star", "cc")
load(":words.star", "TAG")
def c(names):
    variants.layers("main", "test")
    variants.roles("production", "test")
    variants.matrix([names], roles = {"production": ["main"], "test": ["main", "test"]})
    variant_sources.defaults(adapter = cc.library, attrs = {"tags": [TAG]})
    variant_sources.layer("main", sets = {"c": ["src", "{variant}"]})
    variant_sources.layer("test", sets = {"c": ["test"]})
def declared():
    c(["x", "y"])
    vsgen.options(visibility = ["//visibility:public"])
    variant_sources.defaults(infer = True)
`)
}

// writeDeclarations makes packages of some directories, which matters where those have no model.
func (tw *twins) writeDeclarations() {
	call := fmt.Sprintf("vsgen.packages([%q], declared, holding = %s, exclude = %s)\n",
		tw.pick("*", "**/d", "b", "a/src/*", "**/in"), tw.pick("[]", "[]", `["*.h"]`), tw.pick(`["tools", "hand"]`, `["tools", "hand", "c"]`))
	tw.write(tw.pick("", "", "deep/")+"VARIANTS.star", `load("//tools:c.star", "declared")`+"\n"+call+tw.rarely(20, "fail()"))
	path := tw.pkg() + "/VARIANTS.star"
	tw.do("remove "+path, func(w testenv.Workspace) error { return os.Remove(w.Path(path)) })
}

func (tw *twins) writeIndex() {
	entry := fmt.Sprintf("@ext c %s //:%s\n", tw.pick("h.h", "in/r.h", "q.h"), tw.pick("one", "two", "two testonly"))
	tw.write("vsgen.index", "# vsgen.index v1\n"+entry+tw.rarely(20, "=======\n"))
}

func (tw *twins) writeModel(pkg string) {
	lines := []string{
		`load("//tools:c.star", "c")`,
		"c(" + tw.pick(`["x", "y"]`, `["x", "y"]`, `["x", "y"]`, `["x"]`, `["x", "z"]`) + ")",
		fmt.Sprintf("vsgen.options(visibility = [%q], share = %s, srcs = %q)", tw.pick("//visibility:public", "//visibility:public", "//a:__pkg__"),
			tw.pick("True", "False"), tw.pick("glob", "list", "list")),
		tw.rarely(3, "vsgen.options(gitignore = True)"),
		tw.rarely(4, `vsgen.options(imported_as = "unit")`),
		"variant_sources.defaults(infer = " + tw.pick("True", "True", "False") + ")",
		tw.rarely(4, `variant_sources.`+tw.pick(`layer("main", `, `variant("x", `)+`attrs = {"testonly": True})`),
		tw.rarely(5, `variant_sources.variant("x", attrs = {"copts": ["-O1"]})`),
		tw.rarely(4, fmt.Sprintf(`variant_sources.layer("test", deps = [variant_dep("//%s", fallback = ["x"])])`, tw.pkg())),
		tw.rarely(4, fmt.Sprintf(`variant_sources.layer("main", deps = [%q])`, tw.pick("//hand:lib", "//hand:h.h", tw.unit(pkg), tw.unit(pkg)+".a"))),
		tw.rarely(4, `variant_sources.when_adapted(lambda ctx: ctx.target("filegroup", name = "read", attrs = {"tags": [str(ctx.read_json("//tools/n.json"))]}))`),
		tw.rarely(80, "fail()"),
	}
	tw.write(pkg+"/VARIANTS.star", strings.Join(lines, "\n")+"\n")
}

func (tw *twins) writeSource() {
	path, text := tw.source(), ""
	for range tw.IntN(3) {
		if strings.HasSuffix(path, ".py") {
			text += tw.pick("import m", "import b.src.m", "from c.src import m", "import a.src.sub.src") + "\n"
		} else {
			text += fmt.Sprintf("#include %q\n", tw.pick("p.h", "q.h", "in/r.h", "h.h", tw.source(), tw.source()))
		}
	}
	tw.write(path, text)
}

func (tw *twins) writeHandwritten() {
	tw.write("hand/BUILD", fmt.Sprintf("cc_library(name = %q, hdrs = [\"h.h\"], includes = [\".\"], visibility = [%q], testonly = %s, deps = [%s])\n",
		tw.pick("lib", "lib", "other"), tw.pick("//visibility:public", "//b:__pkg__"), tw.pick("0", "0", "1"), tw.rarely(6, `"//`+tw.pkg()+`:xMain"`)))
}

func (tw *twins) anyPath() string {
	pkg := tw.pkg()
	return tw.pick(tw.source(), tw.source(), tw.source(), pkg+"/src/in", pkg+"/x", pkg, pkg+"/VARIANTS.star", pkg+"/BUILD.bazel", "hand/h.h")
}

func (tw *twins) change() {
	pkg := tw.pkg()
	changes := []func(){
		tw.writeSource, tw.writeSource, tw.writeSource, tw.writeConvention, tw.writeHandwritten, tw.writeDeclarations, tw.writeIndex,
		func() { tw.writeModel(pkg) },
		func() { tw.writeModel(pkg) },
		func() { tw.write(tw.pick("tools/n.json", "hand/h.h"), tw.pick("1", "2")) },
		func() { tw.edit(tw.source(), tw.pick("p.h", "q.h"), tw.pick("q.h", "h.h")) },
		func() { tw.edit("tools/words.star", tw.pick("one", "two"), tw.pick("one", "two")) },
		func() {
			added := tw.pick(`testonly = True,`, `deps = ["//hand:lib"],  # keep`, `deps = ["`+tw.unit(pkg)+`"],  # keep`, `linkstatic = True,`)
			tw.edit(pkg+"/BUILD.bazel", `name = "xMain",`, `name = "xMain",`+"\n    "+added)
		},
		func() { tw.edit(pkg+"/BUILD.bazel", `"one"`, `"own"`) },
		func() {
			tw.write(tw.pick("", "deep/", pkg+"/", pkg+"/src/")+".gitignore", tw.pick("", "p.h", "in/", "*.c"))
		},
		func() { tw.write(".bazelignore", tw.pick("", "", pkg, pkg+"/src/in")) },
		func() { tw.write(tw.pick("deep", pkg, pkg+"/src/in")+tw.pick("/WORKSPACE", "/BUILD"), "") },
		func() {
			path := tw.pick(tw.anyPath(), tw.pick("deep", pkg, pkg+"/src/in")+tw.pick("/WORKSPACE", "/BUILD"), "tools/n.json")
			tw.do("remove "+path, func(w testenv.Workspace) error { return os.RemoveAll(w.Path(path)) })
		},
		func() {
			from, to := tw.anyPath(), tw.anyPath()
			tw.do("rename "+from+" "+to, func(w testenv.Workspace) error { return os.Rename(w.Path(from), w.Path(to)) })
		},
		func() {
			target, link := tw.pick(tw.source(), tw.pkg()+"/src/in", "hand/h.h"), tw.pick(tw.source(), pkg+"/src/in", pkg+"/y")
			tw.do("link "+link+" to "+target, func(w testenv.Workspace) error {
				_ = os.Remove(w.Path(link)) // if there is one
				return os.Symlink(strings.Repeat("../", strings.Count(link, "/"))+target, w.Path(link))
			})
		},
		func() {
			tw.flags = strings.Fields(tw.pick("", "", "-force", "-adopt", "-exclude=**/q.h", "-build_file_name=BUILD"))
		},
	}
	changes[tw.IntN(len(changes))]()
}

// adviceToKeep is all that the cache may change.
var adviceToKeep = regexp.MustCompile(`(?m)^.*BUILD.*: note: .*\n(?:  .*\n)*  .*"# keep".*\n`)

func (tw *twins) agree(t *testing.T) bool {
	t.Helper()
	if tw.IntN(5) > 0 {
		time.Sleep(disk.Tick) // or else the cache trusts none of the changes
	}
	args := append(strings.Fields(tw.pick("", "", "", "-strict", "check", "-r=false "+tw.pkg(), tw.pkg())), tw.flags...)
	tw.log = append(tw.log, "vsgen "+strings.Join(args, " "))
	with := vsgen(tw.both[0], append(args, "-cache="+tw.cache)...)
	without := vsgen(tw.both[1], append(args, "-cache=off")...)
	if with.status < 2 {
		tw.sound.Add(1)
	}
	history := strings.Join(tw.log, "\n")
	return assert.NotContains(t, with.stderr, "internal error", history) &&
		assert.Equal(t, adviceToKeep.ReplaceAllString(without.String(), ""), adviceToKeep.ReplaceAllString(with.String(), ""), history) &&
		assert.Equal(t, tw.both[1].Snapshot(), tw.both[0].Snapshot(), history)
}

func (tw *twins) live(t *testing.T) {
	t.Helper()
	tw.writeConvention()
	tw.writeHandwritten()
	for _, pkg := range twinPackages {
		tw.writeModel(pkg)
	}
	for range 20 {
		tw.writeSource()
	}
	for range 40 {
		// A package that was written is kept only by the run after.
		if !tw.agree(t) || tw.IntN(2) == 0 && !tw.agree(t) {
			return
		}
		tw.change()
	}
}

func TestTheCacheChangesNothingButTheTime(t *testing.T) {
	t.Parallel()
	count := *histories
	if testing.Short() {
		count = 4
	}
	turns := make(chan struct{}, 8) // they mostly sleep
	var sound atomic.Int64
	var running sync.WaitGroup
	for seed := range uint64(count) {
		turns <- struct{}{}
		running.Go(func() {
			defer func() { <-turns }()
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				both := [2]testenv.Workspace{testenv.NewWorkspace(t, ""), testenv.NewWorkspace(t, "")}
				(&twins{Rand: rand.New(rand.NewPCG(seed, 0)), both: both, cache: t.TempDir(), sound: &sound}).live(t)
			})
		})
	}
	running.Wait()
	assert.Greater(t, int(sound.Load()), 20*count, "packages with errors are not cached, so most must have none")
}
