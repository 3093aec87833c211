package setup

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
)

// exports returns the lines by which each package offers the files that others name, such as a shared tsconfig or a conftest.py.
func (p *planner) exports() (all []Addition) {
	names := map[string][]string{}
	for _, ref := range p.needs.borrowed {
		names[ref.Package] = append(names[ref.Package], ref.Name)
	}
	if p.lacksRootPackage && names[""] == nil {
		all = append(all, Addition{"BUILD.bazel", []string{"# This makes the directory a package, so that its files have labels."}})
	}
	for _, pkg := range slices.Sorted(maps.Keys(names)) {
		file := relpath.Join(pkg, "BUILD.bazel")
		if !p.workspace.Exists(file) && p.holds(pkg, "BUILD") {
			file = relpath.Join(pkg, "BUILD")
		}
		exported, isOpen := p.exportedIn(file)
		missing := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(names[pkg]))), func(name string) bool {
			return isOpen || slices.Contains(exported, name)
		})
		if len(missing) == 1 {
			all = append(all, Addition{file, []string{fmt.Sprintf("exports_files([%q])", missing[0])}})
		} else if len(missing) > 1 {
			text := "exports_files([\n"
			for _, name := range missing {
				text += fmt.Sprintf("    %q,\n", name)
			}
			all = append(all, Addition{file, strings.Split(text+"])", "\n")})
		}
	}
	return all
}

// exportedIn returns the files that a build file exports. isOpen says that it may export others too.
func (p *planner) exportedIn(file string) (names []string, isOpen bool) {
	data, _ := p.workspace.Read(file, workspace.MaxConfigSize) // one that is missing exports nothing
	parsed, err := build.ParseBuild(file, data)
	if err != nil {
		return nil, true
	}
	for _, rule := range parsed.Rules("exports_files") {
		listed := rule.AttrStrings("srcs")
		if len(rule.Call.List) > 0 && listed == nil {
			listed = build.Strings(rule.Call.List[0])
		}
		names, isOpen = append(names, listed...), isOpen || listed == nil
	}
	return names, isOpen
}
