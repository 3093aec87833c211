//go:build unix

package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

// The shapes of a workspace.
const (
	shared = "a" // each package calls one convention, with its own argument
	inline = "b" // each holds the whole model, no two alike
	edited = "c" // as shared, with hand edits in every build file
)

// modelText has the 13 targets of examples/basic. TAG is to be replaced.
const modelText = `variants.layers("main", "test", "generated", "rjs", "cjs")
variants.roles("production", "test", "tool")
variants.variant("browser", roles = {
    "production": ["main", "generated", "rjs"],
    "test": ["main", "test", "generated", "rjs"],
})
variants.variant("nodejs", roles = {
    "production": ["main", "generated", "cjs"],
    "test": ["main", "test", "generated", "cjs"],
    "tool": ["main", "generated", "cjs"],
})
variant_sources.layer_rule("main", base_dir = "src/main", sets = ["ts", "js", "resources"], outputs = ["js", "dts", "resources"])
variant_sources.layer_rule("test", base_dir = "src/test", sets = ["ts", "resources"], outputs = ["js", "dts", "resources"])
variant_sources.layer_rule("rjs", base_dir = "src/rjs", sets = ["ts"], outputs = ["js", "dts"])
variant_sources.layer_rule("cjs", base_dir = "src/cjs", sets = ["ts"], outputs = ["js", "dts"])
variant_sources.variant("browser", attrs = {"tags": [TAG]})
variant_sources.layer("generated", sets = {"ts": ["src/generated/ts"]})
variant_sources.unit("browser", "main", sets = {"resources": ["src/browserMain/resources"]})
`

// filesPerDir adds up to 20 files in 7 directories.
var filesPerDir = map[string]int{"main/ts": 6, "main/js": 2, "main/resources": 2, "test/ts": 4, "generated/ts": 2, "rjs/ts": 2, "cjs/ts": 2}

const handWritten = `
genrule(
    name = "stamp",
    outs = ["stamp.txt"],
    cmd = "date >$@",
)

# Shipped to the docs site.
filegroup(
    name = "docs",
    srcs = glob(["docs/**"]),
    visibility = ["//visibility:public"],
)
`

func packagePath(i int) string { return fmt.Sprintf("libs/g%03d/p%05d", i/100, i) }

func write(root, path, contents string) error {
	name := filepath.Join(root, path)
	if err := os.WriteFile(name, []byte(contents), 0o666); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(contents), 0o666))
}

func writeAll(root string, files map[string]string) error {
	for path, contents := range files {
		if err := write(root, path, contents); err != nil {
			return err
		}
	}
	return nil
}

// The names of the build files. One tree serves both programs, since making it takes longer than all their runs.
const (
	ourFile   = "BUILD.bazel"
	theirFile = "BUILD.gazelle"
)

// inParallel calls do for each number below n.
func inParallel(n int, do func(i int) error) error {
	errs := make([]error, runtime.NumCPU())
	var running sync.WaitGroup
	for worker := range errs {
		running.Go(func() {
			for i := worker * n / len(errs); i < (worker+1)*n/len(errs) && errs[worker] == nil; i++ {
				errs[worker] = do(i)
			}
		})
	}
	running.Wait()
	return errors.Join(errs...)
}

// writeSources writes what all shapes have in common.
func writeSources(root string, packages int) error {
	sources := map[string]string{}
	for dir, count := range filesPerDir {
		for n := range count {
			sources[fmt.Sprintf("src/%s/file%d.%s", dir, n, filepath.Base(dir))] = ""
		}
	}
	return errors.Join(writeAll(root, map[string]string{
		"WORKSPACE":      "",
		theirFile:        "# gazelle:generation_mode update_only\n",
		"tools/web.star": "def web(TAG):\n    " + strings.ReplaceAll(modelText, "\n", "\n    "),
	}), inParallel(packages, func(i int) error { return writeAll(filepath.Join(root, packagePath(i)), sources) }))
}

// writeModels gives the packages empty build files too, which is how the Gazelle peer tells that a directory is one.
func writeModels(root, shape string, packages int) error {
	return inParallel(packages, func(i int) error {
		tag := fmt.Sprintf("%q", filepath.Base(packagePath(i)))
		model := "load(\"//tools:web.star\", \"web\")\n\nweb(" + tag + ")\n"
		if shape == inline {
			model = strings.Replace(modelText, "TAG", tag, 1)
		}
		return writeAll(filepath.Join(root, packagePath(i)), map[string]string{ourFile: "", theirFile: "", "VARIANTS.star": model})
	})
}

// eachBuildFile changes a build file of every package.
func eachBuildFile(root, file string, packages int, change func(name string) error) error {
	return inParallel(packages, func(i int) error { return change(filepath.Join(root, packagePath(i), file)) })
}

func empty(name string) error { return os.Truncate(name, 0) }

// editByHand adds two rules, and a kept item to each of the two main units.
func editByHand(name string) error {
	build, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	const last = "        \"src/main/ts/file5.ts\",\n"
	return os.WriteFile(name, []byte(strings.ReplaceAll(string(build), last, last+"        \":stamp\",  # keep\n")+handWritten), 0o666)
}

// The workloads of one package that grows in one way.

const oneUnit = `variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})
variant_sources.layer_rule("main", sets = ["src"])
`

func manyFiles(n int) map[string]string {
	files := map[string]string{"VARIANTS.star": oneUnit}
	for i := range n {
		files[fmt.Sprintf("src/d%04d/file%06d.ts", i/100, i)] = ""
	}
	return files
}

func manyUnits(n int) map[string]string {
	files := map[string]string{"VARIANTS.star": fmt.Sprintf(`LAYERS = ["l%%d" %% i for i in range(10)]
variants.layers(*LAYERS)
variants.roles("production")
variant_sources.defaults(sets = {"ts": ["{layer}"]})
for v in range(%d):
    variants.variant("v%%d" %% v, roles = {"production": LAYERS})
`, n/10)}
	for i := range 10 {
		files[fmt.Sprintf("l%d/file.ts", i)] = ""
	}
	return files
}

// selectorsOnEach has as many units as selectors.
func selectorsOnEach(n int) map[string]string {
	files := manyUnits(n)
	files["VARIANTS.star"] += `    for layer in LAYERS:
        variant_sources.unit("v%d" % v, layer, attrs = {"tags": [layer]})
`
	return files
}

func selectorsOnOne(n int) map[string]string {
	return map[string]string{"src/file.ts": "", "VARIANTS.star": oneUnit + fmt.Sprintf(`for i in range(%d):
    attrs = {"copts": ["-D%%d" %% i], "env": {"K%%d" %% i: "1"}}
    variant_sources.layer("main", attrs = attrs, deps = ["@d//%%d" %% i], sets = {"src": ["more/%%d" %% i]})
`, n)}
}

// manyVariants is a matrix whose flavours share main, and that depends on a library with build types alone.
func manyVariants(n int) map[string]string {
	const model = `variants.layers("main", "test")
variants.roles("production", "test")
variants.matrix(%s, roles = {"production": ["main"], "test": ["main", "test"]})
vsgen.options(share = True, visibility = ["//visibility:public"])
variant_sources.defaults(sets = {"src": {"src_dirs": ["{layer}", "{trait}/{layer}"], "overlay": True}}, uses = ["main"])
variant_sources.variant("debug", attrs = {"tags": ["debug"]})
variant_artifacts.slot("dist", "production", sets = ["src"])
`
	const buildTypes = `["debug", "release"]`
	files := map[string]string{
		"lib/VARIANTS.star": fmt.Sprintf(model, "["+buildTypes+"]"),
		"app/VARIANTS.star": fmt.Sprintf(model, fmt.Sprintf(`[["f%%d" %% i for i in range(%d)], %s]`, n/2, buildTypes)) +
			`variant_sources.layer("main", deps = [variant_dep("//lib")])`,
	}
	for _, file := range []string{"lib/main/a", "lib/test/t", "app/main/a", "app/test/t"} {
		files[file] = ""
	}
	for i := 0; i < n/2; i += 2 {
		files[fmt.Sprintf("app/f%d/test/t", i)] = ""
	}
	return files
}

// configuredVariants has a program and ten tests in each.
func configuredVariants(n int) map[string]string {
	files := map[string]string{"src/lib.c": "", "main.c": "", "VARIANTS.star": fmt.Sprintf(`load("@vsgen//starlark/adapters:cc.star", "cc")
NAMES = ["v%%d" %% i for i in range(%d)]
variants.layers("main")
variants.roles("production")
variants.matrix([NAMES], roles = {"production": ["main"]})
variant_sources.defaults(adapter = cc.library, sets = ["src"], infer = True)
variant_artifacts.slot("app", "production", adapter = cc.binary, sources = {"srcs": ["main.c"]}, primary = True)
variant_artifacts.slot("tests", "production", adapter = cc.test, each = ["*_test.c"])
for name in NAMES:
    variant_artifacts.configuration(name, copt = ["-D" + name])
`, n)}
	for i := range 10 {
		files[fmt.Sprintf("src/file%d_test.c", i)] = ""
	}
	return files
}

func filesOfEach(n int) map[string]string {
	files := map[string]string{"src/lib.c": "", "VARIANTS.star": `load("@vsgen//starlark/adapters:cc.star", "cc")
` + oneUnit + `variant_sources.defaults(adapter = cc.library)
variant_artifacts.slot("tests", "production", adapter = cc.test, each = ["**/*_test.c"])
`}
	for i := range n {
		files[fmt.Sprintf("src/d%04d/file%06d_test.c", i/100, i)] = ""
	}
	return files
}
