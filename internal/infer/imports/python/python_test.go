package python

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/internal/testenv"
)

var cases = []oracle.Case{
	{Text: "import a, b . c as d; import \\\n e\nfrom f.g import (h as i,  # )\n j,)\nfrom . import k\nfrom ..l import *", Want: "a b.c e f.g.h: f.g.j: .k: ..l"},
	{Text: "from.import a\nfrom...b import c", Want: ".a: ...b.c:"},
	{Text: "# import no\n'''\nimport no\n''' \"\\\"import no\"; r'\\' import no'; import yes", Want: "yes"},
	{Text: "def f():\n  yield from a\n  raise E from b\n  import c", Want: "c"},
	{Text: "try: import a\nexcept E:\n  # c\n\n  import b\nimport c\nif (x,\ny):\n  def f():\n    import d\nimport e", Want: "a? b? c d? e"},
	{Text: "if TYPE_CHECKING:\n  import no\nelse:\n  import a\nif not t.TYPE_CHECKING: import b\nif TYPE_CHECKING or x: import c", Want: "a b c?"},
	{Text: "with contextlib.suppress(ImportError):\n  import a\nwith open(f):\n  import b\npytest.importorskip('c')", Want: "a? b c?"},
	{Text: "pytest_plugins = [\n  'a.b',  # c\n  \"pytester\", 'c']\npytest_plugins: str = 'd'\npytest_plugins = ['no' + x]", Want: "a.b c d"},
	{Text: "x = a if b else c\nimport d", Want: "d"},
	{Text: `f"{x["'"]!r:#>{w}} {{ import no" + f'{"""` + "\nimport no\n" + `"""}'; import yes`, Want: "yes"},
	{Text: "importlib.import_module('a.b'); __import__(\"c\", 1); import_module('.d', p); import_module('e' + f)", Want: "a.b? c?"},
	{Text: "x = f(\nimport a\ny = 'open\nimport b\nz = f'{open\nimport c", Want: "a b c"},
	{Text: "\uFEFFimport a\r\nimport b\rimport c", Want: "a b c"},
	{Text: "# coding: latin-1\nimport \xe9", Want: "é"},
	{Text: "#!/bin/python\n# coding: shift_jis\nx = '\x95\\'; import a", Want: "a"},
}

func TestCases(t *testing.T) { oracle.Check(t, &Language, "a.py", cases) }
func FuzzScan(f *testing.F)  { oracle.Fuzz(f, &Language, "a.py", cases) }

func TestAgainstPythonsParser(t *testing.T) {
	python := testenv.Tool(t, "python3", "install Python")
	library := testenv.At(t, ".").Run(python, "-c", "import os; print(os.path.dirname(os.__file__))")
	files := oracle.Sample(t, &Language, strings.TrimSpace(library), 150)
	oracle.Compare(t, &Language, oracle.Parse(t, files, python, "testdata/parse.py"), false)
}

func TestConditions(t *testing.T) {
	text := `
if sys.platform == "win32": import windows
elif sys.platform.startswith(("linux", "aix")) and os.name != "nt":
    import linux
    if x: import maybe
elif sys.platform in ["darwin", "ios"]: import apple
else: import other
if "bsd" in sys.platform or os.name == "java": import bsd`
	for system, want := range map[string]string{
		"windows": "windows", "linux": "linux maybe?", "osx": "apple", "ios": "apple", "freebsd": "bsd other",
		"android": "linux? maybe? other?", "": "apple? bsd? linux? maybe? other? windows?",
	} {
		var got []string
		for name, truth := range oracle.Truths(&Language, oracle.Scan(&Language, "a.py", text), imports.File{}, oracle.On(system, "")) {
			if truth != imports.False {
				got = append(got, name+strings.Repeat("?", int(truth)))
			}
		}
		assert.ElementsMatch(t, strings.Fields(want), got, system)
	}
}

// TestStandardModulesAreTheInterpreters asks each Python on the path. For 3.14, the table must be exact.
func TestStandardModulesAreTheInterpreters(t *testing.T) {
	for _, python := range testenv.Tools(t, "python3", "install Python") {
		output := testenv.At(t, ".").Run(python, "-c", "import sys; print(sys.version_info[:2] == (3, 14), *getattr(sys, 'stdlib_module_names', ['os']))")
		names := strings.Fields(output)
		for _, name := range names[1:] {
			assert.True(t, standard[name] || dropped[name] && names[0] != "True" || name[0] == '_' && names[0] != "True", "%s of %s", name, python)
		}
		for name := range standard {
			assert.True(t, names[0] != "True" || slices.Contains(names, name) || name == "__main__" || name == "profiling", "%s is not in %s", name, python)
		}
	}
}
