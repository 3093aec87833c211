package scaffold

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/once"
	"github.com/vsgen/vsgen/internal/relpath"
)

// A need is something that Bazel must be told before it can build a guess.
type need struct {
	// sign is in the file once that has been done.
	sign string
	// module and workspace are the lines for either file. If file is set, they go there.
	module, workspace, file string
	// command is run once, unless the file made is there.
	command, made string
}

func dependency(name, version, workspace string) need {
	return need{sign: strconv.Quote(name), module: fmt.Sprintf("bazel_dep(name = %q, version = %q)", name, version), workspace: workspace}
}

// fromRelease is for a repository whose lines hold a checksum.
func fromRelease(name, version, project string) need {
	return dependency(name, version, fmt.Sprintf("# The lines for %q, from https://github.com/%s/releases", name, project))
}

var (
	needsPlatforms   = dependency("platforms", "0.0.10", "")
	needsRulesCC     = dependency("rules_cc", "0.1.1", "")
	needsRulesPython = fromRelease("rules_python", "1.3.0", "bazel-contrib/rules_python")
	needsGoogleTest  = fromRelease("googletest", "1.15.2", "google/googletest")
	needsCatch2      = fromRelease("catch2", "3.7.1", "catchorg/Catch2")
	needsVsgen       = need{
		sign:      `name = "vsgen"`,
		module:    `bazel_dep(name = "vsgen")` + "\n" + `local_path_override(module_name = "vsgen", path = "PATH/TO/YOUR/CLONE/OF/vsgen")`,
		workspace: `local_repository(name = "vsgen", path = "PATH/TO/YOUR/CLONE/OF/vsgen")`,
	}
)

func needsNPM(pkg, install string) []need {
	manifest := fmt.Sprintf("npm_packages(package_json = %q)", "//"+pkg+":package.json")
	modules := relpath.Join(pkg, "node_modules")
	return []need{
		{
			sign:      "npm_packages(",
			module:    `vsgen = use_extension("@vsgen//rules:extensions.bzl", "vsgen")` + "\nvsgen." + manifest + "\n" + `use_repo(vsgen, "npm")`,
			workspace: `load("@vsgen//rules:repositories.bzl", "npm_packages")` + "\n" + manifest,
		},
		{sign: modules, module: modules, file: ".bazelignore"},
		{command: install, made: modules},
	}
}

func needsPyPI(pkg string, packages []string) []need {
	const lock = "requirements_lock.txt"
	label := "//" + pkg + ":" + lock
	return []need{
		{
			sign: `"pypi"`,
			module: `pip = use_extension("@rules_python//python/extensions:pip.bzl", "pip")` + "\n" +
				fmt.Sprintf(`pip.parse(hub_name = "pypi", python_version = "3.11", requirements_lock = %q)`, label) + "\n" + `use_repo(pip, "pypi")`,
			workspace: `load("@rules_python//python:pip.bzl", "pip_parse")` + "\n" +
				fmt.Sprintf(`pip_parse(name = "pypi", requirements_lock = %q)`, label) + "\n" +
				`load("@pypi//:requirements.bzl", "install_deps")` + "\ninstall_deps()",
		},
		{
			command: fmt.Sprintf(`printf '%%s\n' %s | pip-compile - -o %s`, strings.Join(packages, " "), relpath.Join(pkg, lock)),
			made:    relpath.Join(pkg, lock),
		},
	}
}

// A Step is some lines to add to a file, or without a file some commands to run.
type Step struct {
	File  string
	Lines []string
}

// A Root is the workspace around a tree. Its paths start at the root.
type Root struct {
	Read   func(path string) string
	Exists func(path string) bool
}

// SetUp returns what a workspace still lacks for Bazel to build the guess.
func (g Guess) SetUp(root Root) []Step {
	ofRepositories := "MODULE.bazel"
	if older := where([]string{"WORKSPACE.bazel", "WORKSPACE"}, root.Exists); len(older) > 0 && !root.Exists(ofRepositories) {
		ofRepositories = older[0]
	}
	lines := map[string][]string{}
	for _, n := range once.Each(slices.Clone(g.needs)) {
		file, text := cmp.Or(n.file, ofRepositories), n.module
		switch {
		case n.command != "":
			file, text = "", n.command
		case strings.HasPrefix(file, "WORKSPACE"):
			text = n.workspace
		}
		isDone := file == "" && root.Exists(n.made) || file != "" && strings.Contains(root.Read(file), n.sign)
		if text != "" && !isDone {
			lines[file] = append(lines[file], strings.Split(text, "\n")...)
		}
	}
	var steps []Step
	for _, file := range slices.Backward(slices.Sorted(maps.Keys(lines))) {
		steps = append(steps, Step{file, lines[file]})
	}
	return steps
}
