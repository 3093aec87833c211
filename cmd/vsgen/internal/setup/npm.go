package setup

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// npm is the repository from which the adapters and init take packages.
const npm = "npm"

const (
	packageJSON = "package.json"
	nodeModules = "node_modules"
)

// installers holds the command for each file that locks versions.
var installers = map[string]string{"package-lock.json": "npm ci", "pnpm-lock.yaml": "pnpm install", "yarn.lock": "yarn install"}

func (p *planner) hasNPM() bool {
	return p.has(npm) || strings.Contains(p.repositoryText, "npm_packages(")
}

// addNPM declares @npm if that is wanted, and sees to the node_modules of each such repository.
func (p *planner) addNPM() {
	var homes []string
	for _, tag := range p.module.TagsOf(vsgen, "npm_packages") {
		if file, isOwn := p.pathOf(tag.Texts["package_json"]); isOwn {
			dir, _ := relpath.Split(file)
			homes = append(homes, dir)
		}
	}
	if p.needs.uses(npm) && (!p.hasNPM() || p.IsManual) {
		homes = append(homes, p.homeOf(p.needs.usersOf(npm)[0]))
	}
	if p.needs.uses(npm) && !p.hasNPM() {
		p.declareNPM(homes[len(homes)-1])
	}
	if homes == nil {
		return
	}
	p.warnOfOtherHomes(homes)
	for _, home := range homes {
		p.ignored = append(p.ignored, relpath.Join(home, nodeModules))
		if !p.workspace.Exists(relpath.Join(home, nodeModules)) {
			p.Commands = append(p.Commands, p.installCommand(home))
		}
	}
	for _, dir := range slices.Sorted(slices.Values(p.needs.dirs)) {
		isInstalled := slices.Contains(strings.Split(dir, "/"), nodeModules)
		if !isInstalled && p.holds(dir, nodeModules) && p.holds(dir, packageJSON) {
			p.ignored = append(p.ignored, relpath.Join(dir, nodeModules))
		}
	}
}

// homeOf returns the directory whose node_modules serves a package.
func (p *planner) homeOf(pkg string) string {
	for _, signs := range [][]string{slices.Collect(maps.Keys(installers)), {nodeModules}, {packageJSON}} {
		if dir, found := p.nearest(pkg, signs...); found {
			return dir
		}
	}
	return pkg
}

func (p *planner) declareNPM(home string) {
	p.added[npm] = true
	manifest := fmt.Sprintf("package_json = %q", p.labelOf(relpath.Join(home, packageJSON)))
	if p.IsManual {
		p.extensions = append(p.extensions, `load("@vsgen//rules:repositories.bzl", "npm_packages")`, "npm_packages("+manifest+")")
		return
	}
	// All modules share the names within an extension, and others may come to depend on one that has a name.
	actual := npm
	if p.module.Name != "" {
		actual = p.module.Name + "_" + npm
		manifest = "name = " + strconv.Quote(actual) + ", " + manifest
	}
	variable := p.useExtension(vsgen, "//rules:extensions.bzl", vsgen)
	p.extensions = append(p.extensions, variable+".npm_packages("+manifest+")")
	p.useRepo(variable, npm, actual)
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
	return fmt.Sprintf("(cd %s && %s)", shellWord(home), command)
}

// addTypeScript declares the compiler that ts_project looks for.
func (p *planner) addTypeScript() {
	const compiler = "npm_typescript"
	if !p.needs.uses(rulesTS) || p.has(compiler) || p.IsManual {
		return
	}
	version := ""
	if dir, found := p.nearest(p.needs.usersOf(rulesTS)[0], packageJSON); found {
		version = fmt.Sprintf("version_from = %q", p.labelOf(relpath.Join(dir, packageJSON)))
	}
	variable := p.useExtension(rulesTS, "//ts:extensions.bzl", "typescript")
	p.extensions = append(p.extensions, variable+".deps("+version+")")
	p.useRepo(variable, compiler, compiler)
}
