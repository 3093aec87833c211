package setup

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
)

// A knownModule is one that the shipped adapters or init use. Bazel warns if the root module asks for a
// lower version than some other module does, so each is as high as Bazel 9 and the others here ask for.
type knownModule struct {
	name, version string
	// project is where its lines for a WORKSPACE are, or "" if Bazel has the repository built in.
	project string
	// raises holds the higher versions of others that it asks for.
	raises map[string]string
}

const (
	rulesPython = "rules_python"
	rulesJS     = "aspect_rules_js"
	rulesTS     = "aspect_rules_ts"
)

var knownModules = []knownModule{
	{name: "rules_cc", version: "0.2.14"},
	{name: "rules_java", version: "9.0.3"},
	{name: rulesPython, version: "1.7.0", project: "bazel-contrib/rules_python"},
	{name: "rules_shell", version: "0.6.1", project: "bazelbuild/rules_shell"},
	{name: "platforms", version: "1.0.0"},
	// Earlier ones call cc_library without loading it, which Bazel 9 refuses.
	{name: "googletest", version: "1.17.0.bcr.2", project: "google/googletest"},
	{name: "catch2", version: "3.8.0", project: "catchorg/Catch2"},
	{name: rulesJS, version: "3.4.1", project: "aspect-build/rules_js", raises: map[string]string{"rules_cc": "0.2.16"}},
	{name: rulesTS, version: "3.10.1", project: "aspect-build/rules_ts"},
}

// readRepositories finds the file that declares them. It refuses a MODULE.bazel with an error.
func (p *planner) readRepositories() error {
	repositories := p.workspace.Repositories()
	if repositories.ModuleErr != nil {
		return leftAlone(repositories.ModuleErr)
	}
	p.module, p.repositoryFile = &bzlmod.Module{}, bzlmod.File
	if repositories.Module != nil {
		*p.module = *repositories.Module // to which the plan adds variables
		return nil
	}
	for _, name := range []string{"WORKSPACE.bazel", "WORKSPACE"} {
		if data, err := p.workspace.Read(name, workspace.MaxConfigSize); !errors.Is(err, fs.ErrNotExist) {
			p.IsManual, p.repositoryFile, p.repositoryText = true, name, string(data)
			break
		}
	}
	return nil
}

// has reports whether the workspace has a repository, or the plan adds it.
func (p *planner) has(repository string) bool {
	return p.added[repository] || p.workspace.Repositories().Has(repository) || strings.Contains(p.repositoryText, strconv.Quote(repository))
}

// wants reports whether the build files need a module, if only for the lines that declare their packages.
func (p *planner) wants(module string) bool {
	switch module {
	case rulesPython:
		return p.needs.uses(module) || p.needs.uses(pypi) && !p.has(pypi)
	case rulesJS: // rules_ts by itself asks for a version that Bazel 9 cannot load
		return p.needs.uses(module) || p.needs.uses(rulesTS)
	case vsgen:
		return p.needs.uses(module) || p.needs.uses(npm) && !p.hasNPM()
	}
	return p.needs.uses(module)
}

func (p *planner) addModules() {
	missing := slices.DeleteFunc(slices.Clone(knownModules), func(m knownModule) bool { return !p.wants(m.name) || p.has(m.name) })
	for _, m := range missing {
		p.added[m.name] = true
		switch {
		case !p.IsManual:
			p.dependencies = append(p.dependencies, bazelDep(m.name, p.versionOf(m)))
		case m.project != "":
			p.dependencies = append(p.dependencies, fmt.Sprintf("# The lines for %q, from https://github.com/%s/releases", m.name, m.project))
		}
	}
}

func (p *planner) versionOf(m knownModule) string {
	for _, other := range knownModules {
		if version := other.raises[m.name]; version != "" && (p.wants(other.name) || p.has(other.name)) {
			return version
		}
	}
	return m.version
}

func bazelDep(name, version string) string {
	return fmt.Sprintf("bazel_dep(name = %q, version = %q)", name, version)
}

// useExtension starts a paragraph with a variable for an extension, and returns the variable's name.
func (p *planner) useExtension(module, bzl, extension string) string {
	variable := extension
	for n := 2; slices.Contains(p.module.Variables, variable); n++ {
		variable = extension + strconv.Itoa(n)
	}
	p.module.Variables = append(slices.Clip(p.module.Variables), variable)
	file := "@" + p.module.Apparent(module) + bzl
	p.extensions = append(p.extensions, "", fmt.Sprintf("%s = use_extension(%q, %q)", variable, file, extension))
	return variable
}

// useRepo has the module see a repository that an extension calls actual.
func (p *planner) useRepo(variable, repository, actual string) {
	argument := strconv.Quote(actual)
	if actual != repository {
		argument = repository + " = " + argument
	}
	p.extensions = append(p.extensions, fmt.Sprintf("use_repo(%s, %s)", variable, argument))
}
