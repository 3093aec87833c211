package manifest_test

import (
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/internal/manifest/npm"
	"github.com/vsgen/vsgen/internal/manifest/pypi"
)

// An archive is a disk.
type archive string

func (a archive) Read(name string) []byte {
	for _, file := range txtar.Parse([]byte(a)).Files {
		if file.Name == name {
			return append([]byte{}, file.Data...)
		}
	}
	return nil
}

func (a archive) Subdirs(dir string) (names []string) {
	for _, file := range txtar.Parse([]byte(a)).Files {
		for above := path.Dir(file.Name); above != "."; above = path.Dir(above) {
			if manifest.Join(path.Dir(above)) == dir {
				names = append(names, path.Base(above))
			}
		}
	}
	return once.Each(names)
}

func TestAManifestPastALimitIsNamedAndNotParsed(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		strings.Repeat("[", 49000):                        "it is nested more than 100 deep",
		"x = [{" + strings.Repeat("a.", 5000) + "a = 1}]": "it is nested more than 100 deep",
		strings.Repeat(" ", manifest.MaxSize):             "it is larger than 1 MiB",
	} {
		disk := archive("-- package.json --\n" + text + "\n-- pyproject.toml --\n" + text)
		assert.Equal(t, []string{"package.json was not read: " + want}, npm.Open(disk, "").Problems)
		assert.Equal(t, []string{"pyproject.toml was not read: " + want}, pypi.Open(disk, "").Problems)
	}
	assert.NoError(t, manifest.Check([]byte(`{"a": "`+strings.Repeat("[.", 500)+`"}`)))
}

func TestMembersFollowPatterns(t *testing.T) {
	t.Parallel()
	r := manifest.Reader{Disk: archive("-- a/x/m --\n-- a/y/m --\n-- a/z/other --\n-- b/c/d/m --\n-- b/node_modules/e/m --\n")}
	assert.Equal(t, []string{"a/x", "b/c/d"}, r.Members("", []string{"./a/*/", "b/**", "!a/y"}, "m"))
}

func TestWhatAScriptComesTo(t *testing.T) {
	t.Parallel()
	for scripts, want := range map[string]string{
		`"test": "eslint . && A='b && c' mocha --ui tdd; tsc --noEmit"`:               "A='b && c' mocha --ui tdd",
		`"pretest": "node make.js", "test": "npm run unit -- -b", "unit": "npx jest"`: "node make.js && jest -b",
		`"test": "run-s test:*", "test:a": "ava", "test:lint": "xo"`:                  "ava",
		`"test": "pnpm run /^test:/", "test:a": "ava", "test:b": "tap"`:               "ava && tap",
		`"test": "c8 npm run unit", "unit": "A=1 node t.js"`:                          "c8 env A=1 node t.js",
		`"test": "tape t.js | tap-spec"`:                                              "tape t.js | tap-spec",
		`"test": "echo none && exit 1"`:                                               "node --test",
	} {
		test := npm.Open(archive("-- package.json --\n{\"scripts\": {"+scripts+"}}"), "").Test([]string{"test"})
		require.NotNil(t, test, scripts)
		assert.Equal(t, want, test.Command())
	}
}

func TestAMemberRunsTheScriptThatItsRootNames(t *testing.T) {
	t.Parallel()
	disk := archive(`-- package.json --
{"workspaces": ["a"], "scripts": {"test": "npm run test-api --workspaces"}}
-- a/package.json --
{"scripts": {"test": "npm run gone", "test-api": "node api.js"}}
`)
	assert.Equal(t, "node api.js", npm.Open(disk, "a").Test([]string{"test"}).Command())
}

func TestEachToolsRequirements(t *testing.T) {
	t.Parallel()
	for _, disk := range []archive{
		"-- pyproject.toml --\n[project]\ndependencies = ['Flask[async]>=3']\n[dependency-groups]\ndev = ['PyYAML']\n",
		"-- pyproject.toml --\n[tool.poetry.dependencies]\npython = '^3.9'\nflask = '^3'\n[tool.poetry.group.dev.dependencies]\nPyYAML = '*'\n",
		"-- requirements.txt --\n# Web\n  flask==3.0.0\n-r more/base.txt\n-- more/base.txt --\npyyaml\n",
		"-- setup.cfg --\n[options]\ninstall_requires =\n    flask\n    pyyaml\n",
	} {
		p := pypi.Open(disk, "")
		assert.ElementsMatch(t, []string{"flask", "pyyaml"}, p.Names(), disk)
		name, _ := p.DistributionOf("yaml")
		assert.Equal(t, "pyyaml", name)
		name, _ = p.DistributionOf("requests")
		assert.Empty(t, name)
	}
}

func TestAMemberIsNeverFromARegistry(t *testing.T) {
	t.Parallel()
	p := pypi.Open(archive("-- a/pyproject.toml --\n[project]\ndependencies = ['core', 'six']\n[tool.uv.sources]\ncore = {workspace = true}\n"), "a")
	assert.Equal(t, []string{"six"}, p.Names())
}

// FuzzManifests puts one text in the place of each manifest.
func FuzzManifests(f *testing.F) {
	for _, seed := range []string{
		`{"workspaces": ["*"], "scripts": {"test": "A=é pnpm run /^t:/ && run-s t:*; tsc -p", "t:a": "npx jest"}, "exports": {"./*": ["./a/*"]}}`,
		`{"extends": ["./tsconfig", "a/b"], "references": [{"path": "."}], "include": ["**"], "compilerOptions": {"types": [""]}}`,
		"[project]\ndependencies = ['a[b]>=1; x']\n[dependency-groups]\ndev = [{include-group = 'dev'}]\n[tool.poetry.dependencies]\na = '^0.'",
		"[options]\ninstall_requires =\n  a\n[testenv]\ndeps = -r requirements.txt\n-e .[a]\n",
		"packages:\n  - '**'\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var disk archive
		for _, name := range strings.Fields(`package.json a/package.json tsconfig.json pnpm-workspace.yaml jest.config.js
			pyproject.toml requirements.txt setup.cfg setup.py tox.ini Pipfile`) {
			disk += archive("-- " + name + " --\n" + text + "\n")
		}
		node := npm.Open(disk, "a")
		node.Members("", node.Patterns(node.Own()), npm.PackageFile)
		node.Applying("a/src")
		node.Own().Exports.Resolve("./b", nil)
		for _, entry := range node.Own().Particular([]string{"browser"}) {
			node.SourceOf(entry)
		}
		if test := node.Test([]string{"test"}); test != nil {
			assert.NotEmpty(t, test.Steps)
		}
		python := pypi.Open(disk, "")
		python.ForTests()
		python.DistributionOf("a.b")
		assert.NotContains(t, python.Names(), "")
	})
}
