package setup

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/manifest"
	npmjs "github.com/vsgen/vsgen/internal/manifest/npm"
	"github.com/vsgen/vsgen/internal/workspace"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// npm is the repository from which the adapters and init take packages.
const npm = "npm"

const (
	compilerOfRulesTS = "npm_typescript"
	packageJSON       = "package.json"
	nodeModules       = "node_modules"
)

// installers holds the command for each file that locks versions.
var installers = map[string]string{
	"package-lock.json": "npm ci", "pnpm-lock.yaml": "pnpm install", "pnpm-workspace.yaml": "pnpm install",
	"yarn.lock": "yarn install",
}

func (p *planner) hasNPM() bool {
	return p.has(npm) || strings.Contains(p.repositoryText, "npm_packages(")
}

// NPMRepository returns the name of the repository that has, or is to have, the packages for a directory.
// That is @npm, unless that has those of another project.
func NPMRepository(w *workspace.Workspace, root Manifests, pkg string) string {
	p := &planner{workspace: w, Options: Options{Manifests: root}}
	if p.readRepositories() != nil {
		return npm
	}
	homes, home := p.npmHomes(), p.homeOf(pkg)
	for _, name := range slices.Sorted(maps.Keys(homes)) {
		if homes[name] == home {
			return name
		}
	}
	if _, isTaken := homes[npm]; !isTaken {
		return npm
	}
	return npm + "_" + notInName.ReplaceAllString(cmp.Or(home, "root"), "_")
}

var notInName = regexp.MustCompile(`\W+`)

// npmHomes returns the directory of each repository that the module declares, by the name that setup would have it see.
func (p *planner) npmHomes() map[string]string {
	homes := map[string]string{}
	for _, tag := range p.module.TagsOf(vsgen, "npm_packages") {
		if file, isOwn := p.pathOf(tag.Texts["package_json"]); isOwn {
			homes[strings.TrimPrefix(cmp.Or(tag.Texts["name"], npm), p.module.Name+"_")], _ = relpath.Split(file)
		}
	}
	return homes
}

// npmRepositories returns those that the packages use, of the names that init gives.
func (p *planner) npmRepositories() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.needs.users)), func(name string) bool {
		return name != npm && (!strings.HasPrefix(name, npm+"_") || name == compilerOfRulesTS || p.IsManual)
	})
}

// addNPM declares the repositories that are wanted, and sees to the node_modules of each.
func (p *planner) addNPM() {
	homes := slices.Sorted(maps.Values(p.npmHomes()))
	for _, name := range p.npmRepositories() {
		isMissing := !p.has(name) && (name != npm || !p.hasNPM())
		if isMissing || p.IsManual {
			homes = append(homes, p.homeOf(p.needs.usersOf(name)[0]))
		}
		if isMissing {
			p.declareNPM(name, homes[len(homes)-1])
		}
	}
	if homes != nil {
		p.warnOfOtherHomes(homes)
	}
	for _, home := range once.Each(homes) {
		p.ignored = append(p.ignored, relpath.Join(home, nodeModules))
		if !p.holds(home, nodeModules) {
			p.Commands = append(p.Commands, p.installCommand(home))
		}
	}
	isWanted := homes != nil || p.needs.kinds["vs_npm_sources"]
	for _, dir := range slices.Sorted(slices.Values(once.Each(slices.AppendSeq(p.needs.dirs, maps.Keys(p.needs.packages))))) {
		isInstalled := slices.Contains(strings.Split(dir, "/"), nodeModules)
		// A member gets its own with the next install.
		if isWanted && !isInstalled && p.holds(dir, packageJSON) && (p.holds(dir, nodeModules) || p.needs.packages[dir] && p.isMember(dir)) {
			p.ignored = append(p.ignored, relpath.Join(dir, nodeModules))
		}
	}
}

// workspaceOf returns the root of the outermost workspace of npm's whose patterns take a directory, or one above that.
func (p *planner) workspaceOf(dir string) (root string, isMember bool) {
	project := npmjs.Open(p.Manifests, dir)
	for _, pkg := range slices.Backward(project.Packages) {
		if slices.ContainsFunc(project.Patterns(pkg), func(pattern string) bool {
			return slices.ContainsFunc(manifest.Upwards(dir), func(above string) bool { return glob.Matches(manifest.Join(pkg.Dir, pattern), above) })
		}) {
			return pkg.Dir, true
		}
	}
	return "", false
}

func (p *planner) isMember(dir string) bool {
	_, isMember := p.workspaceOf(dir)
	return isMember
}

// homeOf returns the directory whose node_modules serves a package.
func (p *planner) homeOf(pkg string) string {
	if root, isMember := p.workspaceOf(pkg); isMember {
		return root
	}
	for _, signs := range [][]string{slices.Collect(maps.Keys(installers)), {nodeModules}, {packageJSON}} {
		if dir, found := p.nearest(pkg, signs...); found {
			return dir
		}
	}
	return pkg
}

func (p *planner) declareNPM(name, home string) {
	p.added[name] = true
	arguments := fmt.Sprintf("package_json = %q", p.labelOf(relpath.Join(home, packageJSON)))
	if p.IsManual {
		p.extensions = append(p.extensions, `load("@vsgen//rules:repositories.bzl", "npm_packages")`, "npm_packages("+arguments+")")
		return
	}
	// All modules share the names within an extension, and others may come to depend on one that has a name.
	actual := name
	if p.module.Name != "" {
		actual = p.module.Name + "_" + name
	}
	if actual != npm {
		arguments = "name = " + strconv.Quote(actual) + ", " + arguments
	}
	variable := p.useExtension(vsgen, "//rules:extensions.bzl", vsgen)
	p.extensions = append(p.extensions, variable+".npm_packages("+arguments+")")
	p.useRepo(variable, name, actual)
}

// warnOfOtherHomes is for a package that uses @npm, but installs its packages elsewhere.
func (p *planner) warnOfOtherHomes(homes []string) {
	for _, user := range p.needs.usersOf(npm) {
		if home := p.homeOf(user); !slices.Contains(homes, home) {
			homes = append(homes, home)
			manifest := relpath.Join(home, packageJSON)
			d := diag.Warningf(&diag.Site{File: p.repositoryFile}, "//%s uses @npm, which does not have the packages of %s", user, manifest)
			p.Warnings = append(p.Warnings, d.Fix("Call npm_packages again for that file, with another name, and use that name in the model."))
		}
	}
}

func (p *planner) installCommand(home string) string {
	command := "npm install"
	for _, lock := range slices.Sorted(maps.Keys(installers)) {
		if p.holds(home, lock) {
			command = installers[lock]
		}
	}
	if home == "" {
		return command
	}
	return fmt.Sprintf("(cd %s && %s)", spell.ShellWord(home), command)
}

// addTypeScript declares the compiler that ts_project looks for.
func (p *planner) addTypeScript() {
	if !p.needs.uses(rulesTS) || p.has(compilerOfRulesTS) || p.IsManual {
		return
	}
	version := ""
	if dir, found := p.nearest(p.needs.usersOf(rulesTS)[0], packageJSON); found {
		version = fmt.Sprintf("version_from = %q", p.labelOf(relpath.Join(dir, packageJSON)))
	}
	variable := p.useExtension(rulesTS, "//ts:extensions.bzl", "typescript")
	p.extensions = append(p.extensions, variable+".deps("+version+")")
	p.useRepo(variable, compilerOfRulesTS, compilerOfRulesTS)
}
