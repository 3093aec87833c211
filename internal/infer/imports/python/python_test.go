package python

import (
	"strings"
	"testing"

	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/internal/testenv"
)

var cases = []oracle.Case{
	{Text: "import a, b . c as d; import \\\n e\nfrom f.g import (h as i,  # )\n j,)\nfrom . import k\nfrom ..l import *", Want: "a b.c e f.g.h: f.g.j: .k: ..l"},
	{Text: "from.import a\nfrom...b import c", Want: ".a: ...b.c:"},
	{Text: "# import no\n'''\nimport no\n''' \"\\\"import no\"; r'\\' import no'; import yes", Want: "yes"},
	{Text: "def f():\n  yield from a\n  raise E from b\n  import c", Want: "c"},
	{Text: "try: import a\nexcept E:\n  # c\n\n  import b\nimport c\nif (x,\ny):\n  def f():\n    import d\nimport e", Want: "a? b? c d? e"},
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
