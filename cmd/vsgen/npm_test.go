//go:build linux

package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/testenv"
)

// TestNPMPackagesAreFlattened gives the script of npm_packages a store of links, as pnpm
// makes, in which two packages need rival versions of a third.
func TestNPMPackagesAreFlattened(t *testing.T) {
	t.Parallel()
	node := testenv.Tool(t, "node", "install Node.js")
	w := testenv.NewWorkspace(t, `-- node_modules/.pnpm/a@1/node_modules/a/package.json --
{"name": "a", "bin": "cli.js", "dependencies": {"c": "1"}, "optionalDependencies": {"absent": "1"}}
-- node_modules/.pnpm/a@1/node_modules/a/cli.js --
module.exports = require("c");
-- node_modules/.pnpm/a@1/node_modules/a/BUILD --
-- node_modules/.pnpm/a@1/node_modules/a/a b.txt --
-- node_modules/.pnpm/b@1/node_modules/@s/b/package.json --
{"dependencies": {"c": "2"}}
-- node_modules/.pnpm/b@1/node_modules/@s/b/index.js --
module.exports = require("c");
-- node_modules/.pnpm/c@1/node_modules/c/index.js --
module.exports = "one";
-- node_modules/.pnpm/c@2/node_modules/c/index.js --
module.exports = "two";
-- node_modules/@types/s__b/index.d.ts --
-- packages/own/index.js --
`)
	for link, target := range map[string]string{
		"a": ".pnpm/a@1/node_modules/a", "@s/b": "../.pnpm/b@1/node_modules/@s/b", "own": "../packages/own",
		".pnpm/a@1/node_modules/c": "../../c@1/node_modules/c", ".pnpm/b@1/node_modules/c": "../../c@2/node_modules/c",
	} {
		w.Link(target, "node_modules/"+link)
	}
	repository := testenv.NewWorkspace(t, "")
	repository.Run(node, testenv.Repo("rules/private/node/install.cjs"), w.Path("node_modules"), "@vsgen//rules/private:npm.bzl", "package.json")

	assert.Equal(t, "one two\n", repository.Run(node, "-e", `console.log(require("a/cli"), require("@s/b"))`))
	assert.NoDirExists(t, repository.Path("node_modules/own"))
	assert.NoFileExists(t, repository.Path("node_modules/a/BUILD"))
	assert.NoFileExists(t, repository.Path("node_modules/a/a b.txt"))
	assert.Contains(t, repository.Read("bin/BUILD.bazel"), `script = "node_modules/a/cli.js"`)
	assert.Equal(t,
		[]string{"@s/b", "//node_modules/@s/b:vsgen.files", "//node_modules/c:vsgen.files", "//node_modules/@types/s__b:vsgen.files"},
		stringsByRule(t, repository.Read("BUILD.bazel"))["@s/b"])
}
