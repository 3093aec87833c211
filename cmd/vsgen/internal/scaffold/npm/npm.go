// Package npm writes the model of a TypeScript or JavaScript project.
//
// The model says where the files are. How they are compiled and tested, its adapters read from the manifests on every run.
package npm

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/plain"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/manifest"
	npmjs "github.com/vsgen/vsgen/internal/manifest/npm"
)

// Extensions are those of its code.
var Extensions = npmjs.Extensions

var (
	testName = regexp.MustCompile(`[._-](test|spec)$|^test[_-]|^tests?$`)
	// notRun are benchmarks, tests of types, and the configuration of tools.
	notRun = regexp.MustCompile(`\.(bench|e2e|stories|test-d|tst)\.\w+$|^[^/]*\.config\.\w+$`)
	// callsTest tells a test from its helpers, where names do not.
	callsTest = regexp.MustCompile(`(?m)^\s*(test|it|describe|suite)\w*(\.\w+)*\(`)
)

// A project is the code of one, sorted.
type project struct {
	*draft.Draft
	manifests *npmjs.Project
	// config is the tsconfig that applies, or an empty one.
	config      *npmjs.TSConfig
	main, tests []string
	isTyped     bool
	// sourceDir is that of main. onlyOfOne is what rivals has returned.
	sourceDir string
	onlyOfOne []string
}

// Members returns those of a workspace at the top of a tree, and the patterns that it has for them.
func Members(t tree.Tree) (dirs, patterns []string) {
	if !t.Has(npmjs.PackageFile) {
		return nil, nil
	}
	p := npmjs.Open(t.Manifests, t.Package)
	patterns = p.Patterns(p.Own())
	dirs = tree.Below(t.Package, p.Members(t.Package, patterns, npmjs.PackageFile))
	return strs.Where(dirs, func(dir string) bool { return t.Has(dir + "/" + npmjs.PackageFile) }), patterns
}

// Write fills a draft, unless the tree has no TypeScript or JavaScript project.
func Write(d *draft.Draft) {
	p := &project{Draft: d, manifests: npmjs.Open(d.Manifests, d.Package)}
	defer func() { d.Doubt(p.manifests.Problems) }()
	code := p.sort()
	isRoot := p.IsMember && len(p.manifests.Patterns(p.manifests.Own())) > 0
	if isRoot && len(tree.Under("src", p.main)) == 0 { // the rest are its tools
		p.main = nil
	}
	if len(p.main) == 0 && (!p.IsMember || isRoot && len(p.tests) == 0) {
		return
	}
	p.isTyped = slices.ContainsFunc(p.main, isTypeScript) && !p.isWrittenAsPublished()
	d.About = map[bool]string{false: "JavaScript", true: "TypeScript"}[p.isTyped]
	if l, ok := plain.LayersOf(code); ok && p.isLaidOver(l, code) {
		p.writeLayered(l)
	} else {
		p.writePackage()
	}
	if p.manifests.Own().Dir == p.Package || p.Has("tsconfig.json") {
		d.Share()
	}
}

func isTypeScript(file string) bool {
	return strings.Contains(path.Ext(file), "ts") && !tree.IsDeclaration(file)
}

// isWrittenAsPublished reports whether the entry point is JavaScript from no other source, and its TypeScript is only about its types.
func (p *project) isWrittenAsPublished() bool {
	typed := strs.Where(p.main, isTypeScript)
	return slices.Contains(p.main, path.Clean(p.manifests.Own().Main)) && len(tree.Under("types", typed)) == len(typed)
}

// sort finds the product and its tests, and returns both.
func (p *project) sort() []string {
	others := strs.Distinct(strs.Where(p.Files, func(file string) bool { return path.Base(file) == npmjs.PackageFile }), path.Dir)
	isNamed := func(file string) bool { return testName.MatchString(tree.StemOf(file)) }
	code := strs.Where(p.Code(Extensions), func(file string) bool {
		// A runner finds a test among the examples too, unless those are a project of their own.
		isStray := strings.Contains(file, ".test.") && !tree.InAny(others, file) && tree.TopOf(file) != "dist"
		return (!tree.IsAside(file) || isStray) && !notRun.MatchString(file)
	})
	// Among the sources, a directory such as spec may hold no tests at all.
	testDirs := strs.Distinct(strs.Where(code, func(file string) bool {
		dir := tree.TestDirOf(file)
		isUsual := !strings.Contains(dir, "/") || dir == "src/test" || strings.HasSuffix(dir, "__")
		return dir != "" && (isUsual || isNamed(file) || callsTest.MatchString(p.Read(file)))
	}), tree.TestDirOf)
	p.tests = strs.Where(code, func(file string) bool {
		// In a test framework, test.js or test-case.js may well be a module.
		isSure := strings.Contains(tree.StemOf(file), ".") || !slices.Contains(tree.SourceNames, tree.TopOf(file))
		return tree.InAny(testDirs, file) ||
			isNamed(file) && (isSure || callsTest.MatchString(p.Read(file)) || strings.HasSuffix(tree.StemOf(file), "_test"))
	})
	p.main = strs.Without(code, p.tests)
	return code
}

// useConfigFor finds the tsconfig for a directory.
func (p *project) useConfigFor(dir string) {
	p.sourceDir = dir
	p.config = cmp.Or(p.manifests.Applying(manifest.Join(p.Package, dir)), &npmjs.TSConfig{})
	if p.isTyped && !p.manifests.Declares("typescript") {
		p.Caveat("No package.json asks for typescript, which is the compiler: npm install --save-dev typescript")
	}
}

// addDist adds the slot for what the compiler makes.
func (p *project) addDist(more ...star.Expr) {
	comment := "A directory with what is to be shipped."
	if p.isBundled() {
		comment = "A directory with what tsc makes."
		p.Caveat(`A bundler makes what is published, so the slot dist is not that. "vsgen help bundler" shows how to run one.`)
	}
	keywords := []star.Expr{star.Keyword("outputs", star.Texts([]string{"js", "dts"})), star.Keyword("primary", star.True)}
	p.Say(comment, draft.Slot("dist", draft.Production, append(keywords, more...)...))
}

var bundlers = strings.Fields("bunchee esbuild microbundle parcel pkgroll preconstruct rolldown rollup tsdown tsdx tsup unbuild vite webpack zshy")

// isBundled reports whether the package's entry points are made by something else than tsc.
func (p *project) isBundled() bool {
	own := p.manifests.Own()
	for _, step := range own.Steps("build") {
		if slices.Contains(bundlers, step.Program()) {
			return true
		}
	}
	for _, entry := range own.Entries(nil) {
		source := p.manifests.SourceOf(entry)
		if extension := path.Ext(entry); (extension == ".mjs" || extension == ".cjs") && path.Ext(source) == ".ts" {
			return true
		}
	}
	return false
}
