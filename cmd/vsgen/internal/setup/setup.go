// Package setup gives a workspace what Bazel needs to build the generated files: lines in
// MODULE.bazel, .bazelignore and .bazelrc, and a copy of vsgen's own rules.
//
// [Needs] collects what the packages use. [NewPlan] compares that with what the workspace
// has, and changes nothing. The plan can then be shown or written. It only ever adds lines
// to a person's file, at the end.
package setup

import (
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

// A Plan is what a workspace lacks.
type Plan struct {
	// Additions are the lines for each of a person's files.
	Additions []Addition
	// CopyDir is where the rules are copied to, or "" if the copy is current or there is to be none.
	CopyDir string
	// Commands are those that the user has to run.
	Commands []string
	// Warnings name what nothing here can supply.
	Warnings diag.List
	// IsManual says that the workspace has only a WORKSPACE, so that the user has to add the lines.
	IsManual bool

	changes []change
}

// An Addition is some lines for the end of a file.
type Addition struct {
	File  string
	Lines []string
}

// Options say how to plan.
type Options struct {
	// Release is the program's version, without a "v".
	Release string
	// Manifests is the workspace's root.
	Manifests Manifests
	// Force overwrites the edits in a copy of the rules.
	Force bool
}

type planner struct {
	Plan
	Options
	workspace *workspace.Workspace
	needs     *Needs
	// module is empty, not nil, if there is no MODULE.bazel.
	module *bzlmod.Module
	// repositoryFile is where repositories are declared, and repositoryText what it holds.
	repositoryFile, repositoryText string
	// dependencies and extensions are the two parts of what it gets.
	dependencies, extensions []string
	// added holds the repositories that the plan declares.
	added map[string]bool
	// ignored holds the directories for .bazelignore.
	ignored []string
	// lacksRootPackage says that a label needs a build file at the root.
	lacksRootPackage bool
}

// NewPlan works out what a workspace lacks.
func NewPlan(w *workspace.Workspace, needs *Needs, options Options) (*Plan, error) {
	p := &planner{Options: options, workspace: w, needs: needs, added: map[string]bool{}}
	if err := p.readRepositories(); err != nil {
		return nil, err
	}
	p.addModules()
	if err := p.addRules(); err != nil {
		return nil, err
	}
	p.addNPM()
	p.addPip()
	p.addTypeScript()
	p.ignoreOldBuilds()
	p.warnOfUnknown()
	if err := p.addLines(); err != nil {
		return nil, err
	}
	return &p.Plan, nil
}

// ignoreOldBuilds keeps Bazel out of CMake's build directories, where fetched projects have build files of their own.
func (p *planner) ignoreOldBuilds() {
	for _, dir := range slices.Sorted(slices.Values(p.needs.dirs)) {
		isIgnored := slices.ContainsFunc(p.ignored, func(above string) bool { return relpath.Within(above, dir) })
		if dir != "" && !isIgnored && p.holds(dir, "CMakeCache.txt") && !p.holds(dir, "CMakeLists.txt") && !p.isPackage(dir) {
			p.ignored = append(p.ignored, dir)
		}
	}
}

func (p *planner) warnOfUnknown() {
	for _, repository := range slices.Sorted(maps.Keys(p.needs.users)) {
		if !p.added[repository] && repository[0] != '@' && p.workspace.Repositories().Lacks(repository) {
			d := diag.Warningf(&diag.Site{File: bzlmod.File}, "setup does not know @%s, which //%s needs", repository, p.needs.usersOf(repository)[0])
			p.Warnings = append(p.Warnings, d.Fix("Add its bazel_dep or use_repo yourself."))
		}
	}
}
