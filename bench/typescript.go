//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

const typeScriptModel = `load("@vsgen//starlark/adapters:typescript.star", "typescript")
variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})
variant_sources.defaults(adapter = typescript.tsc("@npm//bin:tsc"), sets = {"ts": ["src"]}, deps = ["@npm//:node_modules"])
variant_sources.defaults(ts = {"tsconfig": "tsconfig.json"})
`

// typeScriptProject has 500 sources, each of which imports one of 230 packages of 100 files.
func typeScriptProject(repository string) map[string]string {
	files := map[string]string{
		"WORKSPACE": fmt.Sprintf(`local_repository(name = "vsgen", path = %q)
load("@vsgen//rules:repositories.bzl", "npm_packages")
npm_packages()
`, repository),
		".bazelignore":  "node_modules\n",
		"VARIANTS.star": typeScriptModel,
		"package.json":  "{}",
		"tsconfig.json": `{"compilerOptions": {"declaration": true, "module": "nodenext", "outDir": "plain", "strict": true}, "include": ["src"]}`,
	}
	const packages = 230
	for p := range packages {
		files[fmt.Sprintf("node_modules/p%d/package.json", p)] = "{}"
		files[fmt.Sprintf("node_modules/p%d/index.d.ts", p)] = "export function f(n: number): number;\n"
		for i := range 98 {
			files[fmt.Sprintf("node_modules/p%d/lib/d%d/f%d.js", p, i/10, i)] = "exports.f = n => n;\n"
		}
	}
	for i := range 500 {
		source := fmt.Sprintf("import { f } from \"p%d\";\n", i%packages)
		for n := range 20 {
			source += fmt.Sprintf("export const g%d = (items: number[]) => items.map(f).filter(n => n > %[1]d);\n", n)
		}
		files[fmt.Sprintf("src/d%d/s%d.ts", i/25, i)] = source
	}
	return files
}

// typeScript times the action of a unit, as Bazel runs it without a sandbox, beside plain tsc.
func (b *bench) typeScript() (err error) {
	repository, err := filepath.Abs("..")
	if err != nil {
		return err
	}
	root := filepath.Join(b.dir, "typescript")
	if err := writeAll(root, typeScriptProject(repository)); err != nil {
		return err
	}
	bazel := func(args ...string) (string, error) {
		cmd := exec.Command(repository+"/tools/offline-bazel/bazel", append([]string{"--batch", "--output_base=" + root + ".out"}, args...)...)
		cmd.Dir = root
		var stderr strings.Builder
		cmd.Stderr = &stderr
		output, err := cmd.Output()
		if err != nil {
			return "", fmt.Errorf("bazel %s: %w\n%s", args[0], err, &stderr)
		}
		return string(output), nil
	}
	defer func() { err = errors.Join(err, exec.Command("chmod", "-R", "u+w", b.dir).Run()) }()
	for _, j := range []job{{dir: root, argv: []string{"cp", "-R", repository + "/examples/node_modules/typescript", "node_modules"}}, b.cold(root)} {
		if _, _, err := j.run(); err != nil {
			return err
		}
	}
	if _, err := bazel("build", "--spawn_strategy=local", "//:vMain"); err != nil {
		return err
	}
	described, err := bazel("aquery", "--output=jsonproto", "--noinclude_artifacts", `mnemonic("VsTypeScript", //:vMain)`)
	if err != nil {
		return err
	}
	var graph struct {
		Actions []struct {
			Arguments []string `json:"arguments"`
		} `json:"actions"`
	}
	if err := json.Unmarshal([]byte(described), &graph); err != nil || len(graph.Actions) != 1 {
		return errors.Join(errors.New("aquery gave no action"), err)
	}
	execRoot := root + ".out/execroot/__main__"
	const outputs = "bazel-out/*/bin/vMain.out bazel-out/*/bin/vMain.typings.json"
	samples, err := inTurn(b.runs,
		job{dir: execRoot, argv: graph.Actions[0].Arguments, prepare: removing(execRoot, outputs)},
		job{dir: root, argv: []string{"node", "node_modules/typescript/bin/tsc"}, prepare: removing(root, "plain")})
	if err != nil {
		return err
	}
	heading("TypeScript", "vs_typescript", "plain tsc", "Ratio")
	row("500 sources, 23,000 files from npm", samples[0].String(), samples[1].String(), ratio(samples[0], samples[1]))
	return nil
}

// removing returns what removes the outputs that some patterns match, which may be read-only.
func removing(dir, patterns string) func() error {
	return func() error {
		return exec.Command("bash", "-c", `cd "$0" && { chmod -R u+w $1 || :; } && rm -rf $1`, dir, patterns).Run()
	}
}
