package setup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	pep440 "github.com/aquasecurity/go-pep440-version"

	pypa "github.com/vsgen/vsgen/internal/manifest/pypi"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// pypi is the repository from which the adapters and init take Python's packages.
const pypi = "pypi"

const (
	pipLock = pypa.LockFile
	// defaultPython is that of rules_python, for a module that chooses none.
	defaultPython = "3.11"
)

// addPip declares @pypi if that is wanted, and says how to make a lock file that is missing.
func (p *planner) addPip() {
	p.addToolchain()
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
	for _, lock := range locks {
		if !p.workspace.Exists(lock) || len(locks) == 1 && p.lacksAny(lock) {
			// A run takes from the lock file what is installed.
			p.Commands = append(p.Commands, p.lockCommand(lock), "vsgen")
		}
	}
}

func (p *planner) lacksAny(lock string) bool {
	locked := pypa.Open(p.Manifests, "").Locked(lock)
	return slices.ContainsFunc(slices.Collect(maps.Keys(p.needs.distributions)), func(name string) bool {
		_, isLocked := locked[name]
		return !isLocked
	})
}

// projects returns those of the packages that use @pypi.
func (p *planner) projects() (all []*pypa.Project) {
	for _, user := range p.needs.usersOf(pypi) {
		all = append(all, pypa.Open(p.Manifests, user))
	}
	return all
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

// pythonVersion returns that of the module's default toolchain, or else the one nearest to rules_python's own that the projects allow.
func (p *planner) pythonVersion() string {
	if version := p.chosenPython(); version != "" {
		return version
	}
	var required []pep440.Specifiers
	for pkg := range p.needs.users[rulesPython] {
		if specifiers, err := pep440.NewSpecifiers(pypa.Open(p.Manifests, pkg).RequiresPython); err == nil {
			required = append(required, specifiers)
		}
	}
	for _, version := range []string{defaultPython, "3.12", "3.13", "3.14", "3.10", "3.9"} {
		refuses := func(s pep440.Specifiers) bool { return !s.Check(pep440.MustParse(version + ".99")) } // its latest patch
		if !slices.ContainsFunc(required, refuses) {
			return version
		}
	}
	return defaultPython
}

func (p *planner) chosenPython() (version string) {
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

// addToolchain chooses a Python if the projects cannot do with the one that rules_python would take.
func (p *planner) addToolchain() {
	if !p.needs.uses(rulesPython) || p.IsManual || p.module.TagsOf("python", "toolchain") != nil {
		return
	}
	if version := p.pythonVersion(); version != defaultPython && p.chosenPython() == "" {
		variable := p.useExtension(rulesPython, "//python/extensions:python.bzl", "python")
		p.extensions = append(p.extensions,
			fmt.Sprintf("%s.defaults(python_version = %q)", variable, version), fmt.Sprintf("%s.toolchain(python_version = %q)", variable, version))
	}
}
