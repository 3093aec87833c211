package npm

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports/js"
	"github.com/vsgen/vsgen/internal/manifest"
	npmjs "github.com/vsgen/vsgen/internal/manifest/npm"
)

// testPlaces are the patterns that the model calls TESTS.
var testPlaces = []string{"**/__mocks__/**", "**/__snapshots__/**", "**/__tests__/**", "**/*.spec.*", "**/*.test.*"}

// withTests returns the entry for a set that leaves out TESTS.
func withTests(s draft.Set) star.Expr {
	others := strs.Without(s.Exclude, testPlaces)
	exclude := star.Word("TESTS")
	if len(others) > 0 {
		exclude = star.Sum("TESTS", star.Texts(others))
	}
	s.Exclude = nil
	return star.Entry(s.Name, star.Dict(append(s.Entries(), star.Entry("exclude", exclude))...))
}

// withData returns the tests, with all else in their directories.
func (p *project) withData() []string {
	dirs, isTest := strs.Without(strs.Distinct(p.tests, tree.TestDirOf), []string{""}), strs.SetOf(p.tests)
	return strs.Where(p.Files, func(file string) bool {
		return tree.InAny(dirs, file) || strings.Contains(file, "__snapshots__/") || isTest[file]
	})
}

func (p *project) mainSet() draft.Set {
	s := draft.Set{Name: "ts", Dirs: []string{""}, Exclude: testPlaces}
	isEntry := func(file string) bool {
		return tree.TopOf(file) == "" && tree.StemOf(file) == "index" && isTypeScript(file) == p.isTyped
	}
	i := slices.IndexFunc(tree.SourceNames, func(name string) bool { return len(tree.Under(name, p.main)) > 0 })
	switch {
	case len(p.main) == 0 && p.manifests.Patterns(p.manifests.Own()) != nil:
		s.Include = []string{npmjs.PackageFile}
	case len(p.main) == 0:
		s.Include = []string{"*.json"}
	case i >= 0 && !slices.ContainsFunc(p.main, isEntry) && (p.isTyped || !p.hasEntryOutside(tree.SourceNames[i])):
		s.Dirs, p.main = []string{tree.SourceNames[i]}, p.keepDeclarations(&s, tree.SourceNames[i])
	default:
		if p.isTyped { // the rest are tools, or what the compiler has made
			p.main = strs.Where(p.main, func(file string) bool {
				return isTypeScript(file) || tree.IsDeclaration(file) || tree.TopOf(file) != ""
			})
		}
		s.Include = draft.WithExtensions(strs.Distinct(p.main, func(file string) string { return draft.Scope(tree.TopOf(file)) }), p.main)
		s.Srcs = strs.Where(p.reachedFrom(p.main), func(file string) bool { return !s.Holds(file, func([]string) []string { return nil }) })
	}
	others := append(p.withData(), strs.Where(p.Files, notRun.MatchString)...)
	return p.Leaving(s, others, "**/*.test-d.*", "**/*.bench.*", "**/*.stories.*", "*.config.*")
}

// hasEntryOutside reports whether a package is published with code that is not in one directory.
func (p *project) hasEntryOutside(dir string) bool {
	return slices.ContainsFunc(p.manifests.Own().Entries(nil), func(entry string) bool {
		return slices.Contains(p.main, path.Clean(entry)) && !relpath.Within(dir, path.Clean(entry))
	})
}

// keepDeclarations returns the code in a directory. A set for that also gets the declarations elsewhere that the tsconfig takes.
func (p *project) keepDeclarations(s *draft.Set, dir string) []string {
	config := p.manifests.Applying(manifest.Join(p.Package, dir))
	s.Srcs = strs.Where(p.main, func(file string) bool {
		isPublished := slices.Contains(strs.Each(p.manifests.Own().Entries(nil), tree.StemOf), strings.TrimSuffix(tree.StemOf(file), ".d"))
		return tree.IsDeclaration(file) && !relpath.Within(dir, file) &&
			(!p.isTyped || config != nil && config.Covers(manifest.Join(p.Package, file)) && !isPublished)
	})
	return tree.Under(dir, p.main)
}

// find returns the file that a relative import names, or "".
func (p *project) find(from, name string) string {
	stem := path.Join(path.Dir(from), name)
	candidates := []string{stem, stem + ".json"}
	for _, extension := range append([]string{".d.ts"}, Extensions...) {
		candidates = append(candidates, stem+extension, strings.TrimSuffix(stem, path.Ext(stem))+extension, path.Join(stem, "index"+extension))
	}
	if i := slices.IndexFunc(candidates, p.Has); i >= 0 && candidates[i] != npmjs.PackageFile {
		return candidates[i]
	}
	return ""
}

// eachRelative visits the relative imports of a file.
func (p *project) eachRelative(file string, visit func(name string)) {
	if !slices.Contains(Extensions, path.Ext(file)) {
		return
	}
	for _, imp := range p.ImportsOf(&js.Language, file) {
		if name, _, _ := strings.Cut(imp.Name, "?"); strings.HasPrefix(name, ".") {
			visit(name)
		}
	}
}

// reachedFrom returns the other files that some import, directly or not.
func (p *project) reachedFrom(files []string) []string {
	all, seen := slices.Clone(files), strs.SetOf(files)
	for i := 0; i < len(all); i++ { // the loop adds to all
		p.eachRelative(all[i], func(name string) {
			if found := p.find(all[i], name); found != "" && !seen[found] {
				all, seen[found] = append(all, found), true
			}
		})
	}
	return strs.Sorted(all[len(files):])
}

// usualTestDirs are those that every member's model has, whether or not the member does.
var usualTestDirs = []string{"__tests__", "test", "tests"}

// testSets returns the sets of the layer test. If the tests import what the build makes, it also returns entries for resolve, and the scripts to run.
func (p *project) testSets(main draft.Set) (sets, resolve []star.Expr, scripts []string) {
	dirs := strs.Where(strs.Distinct(p.tests, tree.TestDirOf), func(dir string) bool { return dir != "" })
	if p.IsMember {
		dirs = append(dirs, usualTestDirs...)
	}
	beside := draft.Set{Dirs: main.Dirs, Include: testPlaces}
	if main.Dirs[0] != "" {
		sets = append(sets, star.Entry("beside", star.Dict(star.Entry("src_dirs", star.Texts(main.Dirs)), star.Entry("include", star.Word("TESTS")))))
		dirs = strs.Where(dirs, func(dir string) bool { return !relpath.Within(main.Dirs[0], dir) || path.Base(dir) != "__tests__" })
	} else {
		beside.Dirs = nil
	}
	apart := p.Leaving(draft.Set{Name: "ts", Dirs: tree.Outermost(dirs)}, nil)
	none := func([]string) []string { return nil }
	isLeft := func(file string) bool {
		return !main.Holds(file, none) && !slices.Contains(main.Srcs, file) && !apart.Holds(file, none) && !beside.Holds(file, none)
	}
	own := p.withData()
	reached := p.reachedFrom(own)
	others := draft.Set{Name: "other", Dirs: []string{""}}
	left := strs.Where(slices.Concat(own, reached, p.rivals()), func(file string) bool { return isLeft(file) || slices.Contains(p.rivals(), file) })
	if others.Include = draft.Cover(left, strs.Without(p.Files, left), []string{"*.test.*", "*.spec.*"}); len(left) == 0 {
		others.Dirs = nil
	}
	data := draft.Set{Name: "resources", Dirs: []string{""}}
	named := strs.Without(strs.Where(p.namedBy(append(own, reached...)), isLeft), left)
	if data.Include = draft.Cover(named, strs.Without(p.Files, named), strs.Each(tree.Children("", named), func(top string) string {
		return draft.AsPattern(top) + "/**"
	})); len(named) == 0 {
		data.Dirs = nil
	}
	if p.IsMember { // or one without tests would have a unit without sources
		data.Srcs = []string{npmjs.PackageFile}
	}
	for _, s := range []draft.Set{apart, others, data} {
		if len(s.Dirs)+len(s.Srcs) > 0 {
			sets = append(sets, star.Entry(s.Name, s.Value()))
		}
	}
	built, needsBuild := p.builtImports()
	for _, name := range built {
		resolve = append(resolve, star.Entry(name, star.Word("None")))
	}
	if needsBuild {
		scripts = []string{"build", "test"}
	}
	return sets, resolve, scripts
}

var literal = regexp.MustCompile("[\"'`]([\\w@./-]{3,200})[\"'`$]")

// namedBy returns the files that the strings in some code name, from the package or from the code's own directory, or that the script names.
func (p *project) namedBy(code []string) (files []string) {
	var names []string
	for _, file := range tree.WithExtension(code, Extensions...) {
		for _, found := range literal.FindAllStringSubmatch(p.Read(file), -1) {
			names = append(names, p.Named("", found[1]), p.Named(path.Dir(file), found[1]))
		}
	}
	for _, name := range strs.Without(strs.Sorted(names), []string{"", npmjs.PackageFile}) {
		if p.Has(name) {
			files = append(files, name)
		}
		files = append(files, p.FilesIn(name)...)
	}
	return strs.Where(strs.Sorted(files), func(file string) bool { return !strings.Contains("/"+file, "/.") })
}

// builtImports returns the relative imports of the tests that lead to the package itself or to what its build makes.
func (p *project) builtImports() (names []string, needsBuild bool) {
	own := p.manifests.Own()
	outDirs := strs.Without(strs.Distinct(own.Entries(nil), func(entry string) string { return tree.TopOf(path.Clean(entry)) }), []string{""})
	for _, file := range p.tests {
		p.eachRelative(file, func(name string) {
			target := path.Join(path.Dir(file), name)
			isBuilt := slices.Contains(append(outDirs, "build", "dist"), tree.TopOf(target+"/"))
			if p.find(file, name) == "" && (target == "." || isBuilt) {
				names = append(names, name)
				needsBuild = needsBuild || isBuilt || own.Main != "" && p.find("", own.Main) == ""
			}
		})
	}
	test := p.manifests.Test([]string{"test"})
	buildsItself := test != nil &&
		slices.ContainsFunc(own.Steps("build"), func(s npmjs.Step) bool { return strings.Contains(test.Command(), s.Text) })
	return strs.Sorted(names), needsBuild && own.Scripts["build"] != "" && !buildsItself
}
