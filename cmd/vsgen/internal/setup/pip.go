package setup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// pypi is the repository from which the adapters and init take Python's packages.
const pypi = "pypi"

const (
	pipLock = "requirements_lock.txt"
	// defaultPython is that of rules_python, for a module that chooses none.
	defaultPython = "3.11"
)

// addPip declares @pypi if that is wanted, and says how to make a lock file that is missing.
func (p *planner) addPip() {
	if !p.needs.uses(pypi) {
		return
	}
	var locks []string
	for _, tag := range p.module.TagsOf("pip", "parse") {
		if lock, isOwn := p.pathOf(tag.Texts["requirements_lock"]); isOwn {
			locks = append(locks, lock)
		}
	}
	if !p.has(pypi) {
		locks = []string{relpath.Join(p.lockDir(), pipLock)}
		p.declarePip(p.labelOf(locks[0]))
	}
	names := strings.Join(slices.Sorted(maps.Keys(p.needs.distributions)), " ")
	for _, lock := range locks {
		if !p.workspace.Exists(lock) {
			// Without the flag, pip-compile leaves out setuptools and pip, which rules_python needs pinned too.
			p.Commands = append(p.Commands, fmt.Sprintf(`printf '%%s\n' %s | pip-compile --allow-unsafe - -o %s`, names, shellWord(lock)))
		}
	}
}

// lockDir returns the directory that has a lock file, or else the nearest one above all users of @pypi.
func (p *planner) lockDir() string {
	users := p.needs.usersOf(pypi)
	common := users[0]
	for slices.ContainsFunc(users, func(user string) bool { return !relpath.Within(common, user) }) {
		common, _ = relpath.Split(common)
	}
	if dir, found := p.nearest(common, pipLock); found {
		return dir
	}
	return common
}

func (p *planner) declarePip(lock string) {
	p.added[pypi] = true
	if p.IsManual {
		p.extensions = append(p.extensions,
			`load("@rules_python//python:pip.bzl", "pip_parse")`,
			fmt.Sprintf(`pip_parse(name = "pypi", requirements_lock = %q)`, lock),
			`load("@pypi//:requirements.bzl", "install_deps")`,
			"install_deps()")
		return
	}
	// All modules share the names of hubs, and rules_python keeps "pypi" for itself.
	hub := strings.NewReplacer("-", "_", ".", "_").Replace(cmp.Or(p.module.Name, "main")) + "_" + pypi
	variable := p.useExtension(rulesPython, "//python/extensions:pip.bzl", "pip")
	p.extensions = append(p.extensions,
		variable+".parse(",
		fmt.Sprintf("    hub_name = %q,", hub),
		fmt.Sprintf("    python_version = %q,", p.pythonVersion()),
		fmt.Sprintf("    requirements_lock = %q,", lock),
		")")
	p.useRepo(variable, pypi, hub)
}

// pythonVersion returns that of the module's default toolchain.
func (p *planner) pythonVersion() string {
	version := defaultPython
	toolchains := p.module.TagsOf("python", "toolchain")
	for _, tag := range toolchains {
		if tag.IsDefault || len(toolchains) == 1 {
			version = cmp.Or(tag.Texts["python_version"], version)
		}
	}
	for _, tag := range p.module.TagsOf("python", "defaults") {
		version = cmp.Or(tag.Texts["python_version"], version)
	}
	return version
}
