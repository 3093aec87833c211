//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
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
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, []byte(contents), 0o666)
}

func writeAll(root string, files map[string]string) error {
	for path, contents := range files {
		if err := write(root, path, contents); err != nil {
			return err
		}
	}
	return nil
}

// makeWorkspace writes the packages with empty build files, which is how the
// Gazelle peer tells that a directory is one.
func makeWorkspace(root, shape string, packages int) error {
	err := writeAll(root, map[string]string{
		"WORKSPACE":      "",
		"BUILD.bazel":    "# gazelle:generation_mode update_only\n",
		"tools/web.star": "def web(TAG):\n    " + strings.ReplaceAll(modelText, "\n", "\n    "),
	})
	for i := 0; i < packages && err == nil; i++ {
		tag := fmt.Sprintf("%q", filepath.Base(packagePath(i)))
		files := map[string]string{"BUILD.bazel": "", "VARIANTS.star": "load(\"//tools:web.star\", \"web\")\n\nweb(" + tag + ")\n"}
		if shape == inline {
			files["VARIANTS.star"] = strings.Replace(modelText, "TAG", tag, 1)
		}
		for dir, count := range filesPerDir {
			for n := range count {
				files[fmt.Sprintf("src/%s/file%d.%s", dir, n, filepath.Base(dir))] = ""
			}
		}
		err = writeAll(filepath.Join(root, packagePath(i)), files)
	}
	return err
}

// eachBuildFile changes the build file of every package.
func eachBuildFile(root string, packages int, change func(name string) error) error {
	for i := range packages {
		if err := change(filepath.Join(root, packagePath(i), "BUILD.bazel")); err != nil {
			return err
		}
	}
	return nil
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
    variant_sources.layer("main", attrs = {"copts": ["-D%%d" %% i], "env": {"K%%d" %% i: "1"}}, deps = ["@d//%%d" %% i], sets = {"src": ["more/%%d" %% i]})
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
