package setup

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	pypa "github.com/vsgen/vsgen/internal/manifest/pypi"
)

// A group is the requirements that one file has under one name.
type group struct{ file, name string }

// wantedGroups returns all that the projects and their tests need, and any other that has a distribution which the build files use.
// A group that names a project of the workspace must be piped without it, or that name would go to the registry.
func (p *planner) wantedGroups() (order []group, groups map[group][]pypa.Requirement, isPiped map[group]bool) {
	groups, isPiped = map[group][]pypa.Requirement{}, map[group]bool{}
	isCovered := map[string]bool{}
	var others []group
	for _, project := range p.projects() {
		forTests := project.GroupsForTests()
		for _, r := range project.Requirements {
			g := group{r.File, r.Group}
			isPiped[g] = isPiped[g] || r.IsPiped || project.IsLocal(r.Name)
			if project.IsLocal(r.Name) {
				continue
			}
			if groups[g] = append(groups[g], r); r.Group == "" || slices.Contains(forTests, r.Group) {
				order, isCovered[r.Name] = append(order, g), true
			} else {
				others = append(others, g)
			}
		}
	}
	for _, g := range once.Each(others) {
		for _, r := range groups[g] {
			if p.needs.distributions[r.Name] && !isCovered[r.Name] {
				order, isCovered[r.Name] = append(order, g), true
			}
		}
	}
	return once.Each(order), groups, isPiped
}

// lockCommand returns one that locks the projects' own files, as far as uv can read those.
func (p *planner) lockCommand(lock string) string {
	order, groups, isPiped := p.wantedGroups()
	missing := maps.Clone(p.needs.distributions)
	var arguments, piped, ofExport []string
	canExport := true
	for _, g := range order {
		first := groups[g][0]
		for _, r := range groups[g] {
			delete(missing, r.Name)
			// The extras of a file come only with all that it always needs.
			switch {
			case isPiped[g] || isPiped[group{file: g.file}] && strings.HasPrefix(r.Flag, "--extra"):
				piped = append(piped, spell.ShellWord(r.Text))
			case strings.HasPrefix(r.Flag, "--group"):
				arguments = append(arguments, r.Flag)
			default:
				arguments = append(arguments, spell.ShellWord(r.File), r.Flag)
			}
		}
		canExport = canExport && path.Base(g.file) == pypa.ProjectFile
		if kind, _, _ := strings.Cut(first.Flag, " "); kind != "" {
			ofExport = append(ofExport, kind+" "+g.name)
		}
	}
	ending := " -o " + spell.ShellWord(lock)
	if dir, isLocked := p.nearest(p.lockDir(), "uv.lock"); isLocked && canExport && len(missing) == 0 {
		words := append([]string{"uv export --frozen --all-packages --no-emit-workspace"}, once.Each(ofExport)...)
		if dir != "" {
			words = append(words, "--project "+spell.ShellWord(relpath.Display(dir)))
		}
		return strings.Join(words, " ") + ending
	}
	command := "uv pip compile --no-strip-extras --python-version " + p.pythonVersion()
	if piped = once.Each(append(piped, slices.Sorted(maps.Keys(missing))...)); len(piped) > 0 {
		command, arguments = `printf '%s\n' `+strings.Join(piped, " ")+" | "+command, append(arguments, "-")
	}
	arguments = slices.DeleteFunc(once.Each(arguments), func(word string) bool { return word == "" })
	return command + " " + strings.Join(arguments, " ") + ending
}
