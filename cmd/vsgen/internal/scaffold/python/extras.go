package python

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/manifest"
)

// This file is for what a project needs besides its modules and its tests.

// addVersionFile has a rule stand in for the build, which writes that file from the tags in git.
func (p *pythonProject) addVersionFile() {
	file := p.manifests.VersionFile
	if file == "" || p.Has(file) || p.manifests.Dir != p.Package || path.Ext(file) != ".py" {
		return
	}
	const cmd = `printf '%s\n' '__version__ = version = "0.0.0"' '__version_tuple__ = version_tuple = (0, 0, 0)' >$@`
	attrs := star.Keyword("attrs", star.Dict(star.Entry("outs", star.Texts([]string{file})), star.Entry("cmd", star.Text(cmd))))
	set := draft.Set{Name: "py", Srcs: []string{file}}
	p.Say(
		"The project's own build writes this file.",
		star.Call(
			"variant_sources.when_finalized",
			star.Call("lambda ctx: ctx.target", star.Text("genrule"), star.Keyword("name", star.Text("version")), attrs),
		),
		draft.Layer(draft.MainLayer, draft.Sets(set)),
	)
	p.Caveat("The build writes %s from the tags in git. A genrule stands in for that, with the version 0.0.0.", file)
}

var byProduct = regexp.MustCompile(`\.py[co]$|~$|\.(orig|swp|log)$|\.egg-info/`)

// doubtIgnored names the files among the sources that the model leaves out, since a test may be skipped for want of one.
func (p *pythonProject) doubtIgnored() {
	dirs := strs.Without(strs.Distinct(slices.Concat(p.main, p.tests), path.Dir), []string{"."})
	ignored := strs.Where(p.Ignored, func(file string) bool {
		return tree.InAny(dirs, file) && !byProduct.MatchString(file) && file != p.manifests.VersionFile
	})
	if len(ignored) > 0 {
		p.Caveat(`These lie among the sources, but git ignores them, so Bazel's tests run without them: %s. `+
			`If a script makes one, give it a rule, as "vsgen help generated" shows.`, spell.List(ignored))
	}
}

var literal = regexp.MustCompile(`["']([\w./-]{3,200})["']`)

// testData returns the set of the files elsewhere that the strings in the tests name.
func (p *pythonProject) testData() draft.Set {
	var names, files []string
	for _, file := range p.tests {
		for _, found := range literal.FindAllStringSubmatch(p.Read(file), -1) {
			names = append(names, p.Named("", found[1]), p.Named(path.Dir(file), found[1]))
			// As in ROOT / "examples".
			if tree.IsAside(found[1]+"/") && p.HasDir(found[1]) && strings.Contains(p.Read(file), "/ "+found[0]) {
				names = append(names, found[1])
			}
		}
	}
	for _, name := range strs.Without(strs.Sorted(names), []string{""}) {
		files = append(append(files, name), p.FilesIn(name)...)
	}
	tops := strs.Without(strs.Distinct(slices.Concat(p.main, p.tests), tree.TopOf), []string{""})
	files = strs.Where(strs.Without(strs.Sorted(files), slices.Concat(p.main, p.tests)), func(file string) bool {
		return p.Has(file) && !tree.InAny(tops, file) && !strings.Contains("/"+file, "/.")
	})
	if len(files) == 0 {
		return draft.Set{}
	}
	usual := strs.Each(tree.Children("", files), func(top string) string { return draft.AsPattern(top) + "/**" })
	return draft.Set{Name: "resources", Dirs: []string{""}, Include: draft.Cover(files, strs.Without(p.Files, files), usual)}
}

// isCollected reports whether pytest's configuration has it look at a file.
func (p *pythonProject) isCollected(file string) bool {
	top := manifest.Join(path.Dir(p.pytest.File))
	isBelow := func(dir string) bool {
		dir = manifest.Join(top, dir)
		return slices.ContainsFunc(
			manifest.Upwards(relpath.Join(p.Package, file)),
			func(above string) bool { return above == dir || glob.Matches(dir, above) },
		)
	}
	// From a member's directory it would go by that.
	return len(p.pytest.Paths) == 0 || top != p.Package || slices.ContainsFunc(p.pytest.Paths, isBelow)
}

// addDoctests adds a slot for the examples in the product's own modules, if pytest runs those.
func (p *pythonProject) addDoctests() {
	if !strings.Contains(p.pytest.Options, "--doctest-modules") {
		return
	}
	documented := strs.Where(p.main, func(file string) bool { return p.isCollected(file) && strings.Contains(p.Read(file), ">>> ") })
	if len(documented) == 0 {
		return
	}
	paths := strs.Distinct(documented, func(file string) string { return cmp.Or(tree.TopOf(file), file) })
	adapter := star.Keyword("adapter", star.Call("project.doctests", star.TextsOf(paths)...))
	p.Say("pytest also runs the examples in these.", draft.Slot("doctests", draft.Production, adapter))
	p.Next = "bazel test"
}
