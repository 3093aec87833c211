package js

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/internal/testenv"
)

var cases = []oracle.Case{
	{Text: `import a from "a"; import "b"; import type {T} from 'c'; export * as d from "d"; import e = require("e"); export {f as "no"}`, Want: "a b c d e"},
	{Text: "import(`a`); import('b', {}); let t: import('c').T; import('no' + x); x.require('no'); x?.import('no'); [...require('d')]", Want: "a? b? c d"},
	{Text: "if (x) require('a'); else { f(require('b')) } try { require('c') } catch { require('d') } require('e')", Want: "a? b? c? d? e"},
	{Text: "#!/bin/node\n/// <reference path=\"a.d.ts\" />\n/// <reference types='b' />\nx;\n/// <reference path='no' />", Want: "./a.d.ts b?"},
	{Text: "// import 'no'\n/* import 'no' */ '\\'import \"no\"'; `import 'no' ${ {a: `}`, b: require('a')} } import 'no'`; import 'b'", Want: "a b"},
	{Text: "x = /[/'`]import 'no'/g; if (x) /'/.test(y); a = (b) / require('a') / c; d++ / require('b') / e! / require('c') / f.in / require('d') / 1", Want: "a b c d"},
	{Text: "x = <p a='\\' b={require('a')} {...c}>don't import 'no' `<b.c<T> d=<e/>/>{/* ' */}<></></p>; import 'b'", Want: "a b"},
	{Text: "f = <T,>(x) => '<'; let g: <T>(x: T) => T; h = <T extends U>(x) => require('a'); a < b; import 'b'", Want: "a b"},
	{Text: "import\u00a0a\u2003from\ufeff'a'; import\v'b' // c\u2028import 'c'", Want: "a b c"},
	{Text: "vi.mock('a', () => ({})); jest.requireActual<T>(\"b\"); vi.importActual(`c`); vi.fn('no'); x.vi.mock('no'); vi.mock(no)", Want: "a? b c"},
	{Text: "new Worker(new URL('./a.js', import.meta.url)); new URL('b.mjs', import.meta.url); new URL('./no.png', import.meta.url); new URL('./no.js', x)", Want: "./a.js <./b.mjs>"},
	{Text: "declare module 'a' { import 'b' } declare module \"*.svg\"; module.exports = 'no'", Want: "=a b =*.svg"},
	{Text: "x = <p>left open\nimport 'a'\ny = 'open\nimport 'b'", Want: "a b"},
	{Text: "\xfe\xff\x00i\x00m\x00p\x00o\x00r\x00t\x00'\x00a\x00'", Want: "a"},
}

func TestCases(t *testing.T) {
	oracle.Check(t, &Language, "a.tsx", cases)
	oracle.Check(t, &Language, "a.ts", []oracle.Case{{Text: "x = <T>require('a'); y = '</T>'", Want: "a"}})
}

func FuzzScan(f *testing.F) { oracle.Fuzz(f, &Language, "a.tsx", cases) }

func TestNestingIsBounded(t *testing.T) {
	for _, part := range []string{"<a>{", "<a b={", "`${", "(/[", "<a<"} {
		assert.Empty(t, oracle.Scan(&Language, "a.tsx", strings.Repeat(part, 100_000)).Imports, part)
	}
}

func TestAgainstTypeScriptsParser(t *testing.T) {
	node, modules := testenv.Tool(t, "node", "install Node.js"), testenv.Repo("examples/node_modules")
	if _, err := os.Stat(modules); err != nil {
		testenv.Missing(t, "TypeScript", `run "npm install" in examples`)
	}
	files := oracle.Sample(t, &Language, modules+"/@types", 100)
	oracle.Compare(t, &Language, oracle.Parse(t, files, node, "testdata/parse.cjs", modules+"/typescript"), true)
}

// TestStandardModulesAreNodes asks each Node.js on the path. For 24, the table must be exact.
func TestStandardModulesAreNodes(t *testing.T) {
	for _, node := range testenv.Tools(t, "node", "install Node.js") {
		words := strings.Fields(testenv.At(t, ".").Run(node, "-p", `[process.version, ...require("module").builtinModules].join(" ")`))
		names := slices.DeleteFunc(words[1:], func(name string) bool { return strings.HasPrefix(name, "node:") })
		assert.Subset(t, slices.Collect(maps.Keys(standard)), names, node)
		if strings.HasPrefix(words[0], "v24.") {
			assert.Len(t, standard, len(names), node)
		}
	}
}
