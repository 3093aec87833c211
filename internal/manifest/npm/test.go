package npm

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// A Test is what "npm test" does for a package, less what is no test.
type Test struct {
	// Dir is that of the package whose script it is, which may be the root of a workspace.
	Dir   string
	Steps []Step
	// Dropped are the steps that check something else, or need a browser.
	Dropped []Step
	// Files are the configuration, and what that names. Packages are those that any of it needs.
	Files, Packages []string
	// Compiles says that a step needs types.
	Compiles bool
	// IsDefault says that the package has neither a script nor a runner.
	IsDefault bool
}

// Command returns its steps as one.
func (t *Test) Command() string {
	texts := make([]string, len(t.Steps))
	for i, step := range t.Steps {
		texts[i] = step.Text
	}
	return strings.Join(texts, " && ")
}

// ReadsTypeScript reports whether it needs nothing compiled.
func (t *Test) ReadsTypeScript() bool {
	readers := strings.Fields("@swc-node/register @swc/jest babel-jest bun esbuild-register jest jiti ts-jest ts-node tsm tsx vitest")
	isBuilding := slices.ContainsFunc(t.Steps, func(s Step) bool { return s.Program() == "tsc" })
	return !isBuilding && slices.ContainsFunc(t.Packages, func(name string) bool { return slices.Contains(readers, name) })
}

// A runner is a program that runs tests.
type runner struct {
	// usual is its command, for a package that has no script.
	name, usual string
	// configs are the names of its configuration, without their extensions.
	configs []string
}

var runners = []runner{
	{"vitest", "vitest run", []string{"vitest.config", "vite.config", "vitest.workspace", "vitest.projects"}},
	{"jest", "jest", []string{"jest.config"}},
	{"mocha", "mocha", []string{".mocharc"}},
	{"ava", "ava", []string{"ava.config"}},
	{"jasmine", "jasmine", []string{"spec/support/jasmine"}},
	{"tap", "tap", []string{".taprc"}},
}

var (
	// otherConfigs are those of the tools that a runner uses.
	otherConfigs     = strings.Fields(".babelrc .browserslistrc .c8rc .env .env.test .nycrc .swcrc babel.config nyc.config")
	configExtensions = slices.Concat([]string{""}, Extensions, []string{".json", ".jsonc", ".yaml", ".yml"})
	// notTests are the programs that check something else, install something, or drive a browser.
	notTests = strings.Fields(`attw biome check-dts codecov coveralls cspell cypress depcheck dprint dtslint echo eslint exit flow husky
		jshint jsr karma knip lint-staged madge markdownlint neostandard oxfmt oxlint playwright prettier publint remark semistandard
		size-limit snazzy standard ts-standard tsd tslint tstyche type-coverage vue-tsc web-test-runner wtr xo`)
	ofSystem = strings.Fields("bash cat cd cp export mkdir mv node rm sh test touch true")
	// packagesOf holds the programs that are not named like their packages.
	packagesOf = map[string]string{"tsc": "typescript", "_mocha": "mocha", "babel": "@babel/cli", "ts-node-esm": "ts-node", "del": "del-cli"}
	// ofPlugin matches what a configuration leaves out of a package's name.
	ofPlugin = regexp.MustCompile(`^(@babel/|babel-)(preset|plugin)-|^jest-(environment|runner)-|^@vitest/coverage-`)
	word     = regexp.MustCompile(`[\w@./<>$-]+`)
)

// Test returns the test that some scripts make, or nil. A package without the last of them takes that of its workspace.
func (p *Project) Test(scripts []string) *Test {
	t := p.stepsFor(p.asRunFromRoot(scripts))
	if t == nil {
		return nil
	}
	var texts []string
	for _, step := range t.Steps {
		texts = append(texts, step.Text, packagesOf[step.Program()])
	}
	commands := strings.Join(texts, " ")
	for _, pkg := range p.Packages {
		t.Files = append(t.Files, relpath.Join(pkg.Dir, PackageFile))
		texts = append(texts, string(slices.Concat(pkg.Ava, pkg.Babel, pkg.C8, pkg.Jest, pkg.Mocha, pkg.Nyc, pkg.Tap)))
	}
	t.Files = append(t.Files, p.named(t.Dir, strings.Join(texts, " "))...)
	t.Files = append(t.Files, p.configsFor(commands)...)
	for i := 0; i < len(t.Files); i++ { // the loop adds to t.Files
		if file := t.Files[i]; path.Base(file) != PackageFile && p.isConfiguration(file) {
			text := string(p.Read(file))
			texts, t.Files = append(texts, text), once.Each(append(t.Files, p.named(manifest.Join(path.Dir(file)), text)...))
		}
	}
	p.addPackages(t, commands, strings.Join(texts, " "))
	p.addTSConfigs(t)
	t.Files, t.Packages = slices.Sorted(slices.Values(once.Each(t.Files))), slices.Sorted(slices.Values(once.Each(t.Packages)))
	return t
}

// asRunFromRoot puts the script that a workspace's own test runs in each member in the place of "test".
func (p *Project) asRunFromRoot(scripts []string) []string {
	last := len(scripts) - 1
	if scripts[last] != "test" || len(p.Packages) < 2 {
		return scripts
	}
	var named []string
	for _, step := range p.Packages[len(p.Packages)-1].Steps("test") {
		for _, name := range step.Words {
			if IsFanOut(step) && strings.HasPrefix(name, "test") && p.Own().Scripts[name] != "" {
				named = append(named, name)
			}
		}
	}
	if named == nil {
		return scripts
	}
	return slices.Concat(scripts[:last], once.Each(named))
}

func (p *Project) stepsFor(scripts []string) *Test {
	for _, pkg := range p.Packages {
		t := &Test{Dir: pkg.Dir}
		for _, script := range scripts {
			for _, step := range pkg.Steps(script) {
				if p.isNoTest(pkg, step) {
					t.Dropped = append(t.Dropped, step)
				} else {
					t.Steps = append(t.Steps, step)
				}
			}
		}
		last := pkg.Steps(scripts[len(scripts)-1])
		switch isPlaceholder := len(last) == 0 || last[0].Program() == "echo" && len(t.Steps) == 0; {
		case isPlaceholder || slices.ContainsFunc(last, IsFanOut) && len(t.Steps) == 0:
		case len(t.Steps) == 0:
			return nil
		default:
			return t
		}
	}
	if i := slices.IndexFunc(runners, func(r runner) bool { return p.Declares(r.name) }); i >= 0 {
		return &Test{Dir: p.Own().Dir, Steps: split(runners[i].usual)}
	}
	return &Test{Dir: p.Own().Dir, Steps: split("node --test"), IsDefault: true}
}

func (p *Project) isNoTest(pkg *Package, s Step) bool {
	if s.Program() != "tsc" && s.Program() != "tsgo" {
		return slices.Contains(notTests, s.Program()) || IsFanOut(s)
	}
	file := "tsconfig.json"
	if at := slices.IndexFunc(s.Words, func(word string) bool { return word == "-p" || word == "--project" }); at > 0 && at+1 < len(s.Words) {
		file = s.Words[at+1]
	}
	if path.Ext(file) != ".json" {
		file += "/tsconfig.json"
	}
	return slices.Contains(s.Words, "--noEmit") || p.TSConfig(manifest.Join(pkg.Dir, file)).NoEmit
}

func mentions(text, name string) bool { return slices.Contains(word.FindAllString(text, -1), name) }

// configsFor returns the files that the programs of some commands look for, here and above.
func (p *Project) configsFor(commands string) (files []string) {
	stems := slices.Clone(otherConfigs)
	for _, r := range runners {
		if strings.Contains(commands, r.name) {
			stems = append(stems, r.configs...)
		}
	}
	for _, pkg := range p.Packages {
		for _, stem := range stems {
			for _, extension := range configExtensions {
				files = append(files, relpath.Join(pkg.Dir, stem+extension))
			}
		}
	}
	return slices.DeleteFunc(files, func(file string) bool { return !p.Has(file) })
}

// isConfiguration is false for the project's own sources and tests, whose imports are inferred.
func (p *Project) isConfiguration(file string) bool {
	below, isOwn := relpath.Below(p.Dir, file)
	return !isOwn || !strings.HasPrefix(below, "src/") && !strings.Contains(below, ".test.") && !strings.Contains(below, ".spec.")
}

// named returns the files that a text names, if they are in the project or in a package above it.
func (p *Project) named(dir, text string) (files []string) {
	for _, name := range once.Each(word.FindAllString(text, -1)) {
		name = strings.Replace(name, "<rootDir>", ".", 1)
		if !strings.ContainsAny(name, "./") || strings.Contains(name, "node_modules") || name[0] == '/' {
			continue
		}
		stem := manifest.Join(dir, name)
		candidates := []string{stem}
		for _, extension := range Extensions {
			candidates = append(candidates, strings.TrimSuffix(stem, ".js")+extension)
		}
		if i := slices.IndexFunc(candidates, p.Has); i >= 0 && p.isAtOrAbove(candidates[i]) {
			files = append(files, candidates[i])
		}
	}
	return files
}

func (p *Project) isAtOrAbove(file string) bool {
	for _, dir := range manifest.Upwards(manifest.Join(path.Dir(file))) {
		if p.Has(relpath.Join(dir, PackageFile)) {
			return relpath.Within(dir, p.Dir)
		}
	}
	return true
}

// addPackages takes those that are named anywhere, those that are plugins by their names, and all that the package needs to run.
func (p *Project) addPackages(t *Test, commands, text string) {
	isNamed := map[string]bool{}
	for _, name := range word.FindAllString(text, -1) {
		_, installed, _ := strings.Cut(name, "node_modules/")
		isNamed[PackageOf(name)], isNamed[PackageOf(installed)], isNamed[strings.TrimPrefix(installed, ".bin/")] = true, true, true
	}
	var hosts []string
	for _, r := range runners {
		if mentions(commands, r.name) {
			hosts = append(hosts, r.name)
		}
	}
	// Only an install tells which package has a program of another name.
	hasStranger := slices.ContainsFunc(t.Steps, func(s Step) bool {
		return !slices.Contains(ofSystem, s.Program()) && !p.Declares(cmp.Or(packagesOf[s.Program()], s.Program())) &&
			!strings.Contains(s.Program(), ".")
	})
	for _, name := range p.Declared() {
		if hasStranger && !isForOtherChecks(name) {
			t.Packages = append(t.Packages, name)
		}
		isPlugin := slices.ContainsFunc(hosts, func(host string) bool {
			return slices.Contains(strings.FieldsFunc(name, func(r rune) bool { return r == '-' || r == '/' || r == '@' }), host)
		})
		short := ofPlugin.ReplaceAllString(name, "")
		if isNamed[name] || isNamed[short] || isNamed["@babel/"+short] || isPlugin && !strings.Contains(name, "eslint") {
			t.Packages = append(t.Packages, name)
		}
	}
	t.Packages = slices.AppendSeq(t.Packages, maps.Keys(p.Own().Dependencies))
	t.Compiles = slices.ContainsFunc(t.Packages, func(name string) bool {
		return slices.Contains([]string{"@ava/typescript", "ts-jest", "ts-node", "tshy", "tsup", "typescript", "unbuild"}, name)
	}) || strings.Contains(commands, "--typecheck")
	if t.Compiles && p.Declares("typescript") {
		t.Packages = append(t.Packages, "typescript")
	}
}

func isForOtherChecks(name string) bool {
	return slices.ContainsFunc(notTests, func(tool string) bool { return strings.Contains(name, tool) && len(tool) > len("flow") })
}

// addTSConfigs takes those that a runner reads for the sources, and all that they lead to.
func (p *Project) addTSConfigs(t *Test) {
	var queue []string
	for _, dir := range manifest.Upwards(p.Dir) {
		if file := relpath.Join(dir, "tsconfig.json"); p.Has(file) && (queue == nil || dir == t.Dir) {
			queue = append(queue, file)
		}
	}
	for _, file := range t.Files {
		if strings.HasPrefix(path.Base(file), "tsconfig") {
			queue = append(queue, file)
		}
	}
	for i := 0; i < len(queue); i++ { // the loop adds to queue
		c := p.TSConfig(queue[i])
		t.Files, queue = append(t.Files, c.Files...), once.Each(append(queue, c.References...))
		for _, name := range c.Implied() {
			if p.Declares(name) {
				t.Packages = append(t.Packages, name)
			}
		}
	}
}
