package main

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

const installTools = "run .ci/install"

// basicExample writes examples/basic, less its build file, to dir.
func basicExample(t *testing.T, w testenv.Workspace, dir string) {
	t.Helper()
	require.NoError(t, os.CopyFS(w.Path(dir), os.DirFS(testenv.Repo("examples/basic"))))
	w.Remove(dir + "/BUILD.bazel")
}

func TestBuildifierHasNothingToSay(t *testing.T) {
	t.Parallel()
	buildifier := testenv.Tool(t, "buildifier", installTools)
	w := testenv.NewWorkspace(t, "")
	basicExample(t, w, "lists")
	basicExample(t, w, "globs")
	w.Write("globs/VARIANTS.star", w.Read("globs/VARIANTS.star")+`vsgen.options(srcs = "glob")
variant_sources.layer("main", sets = {"config": {"src_dirs": ["."], "include": ["config.json"]}})`)
	w.Write("globs/config.json", "")
	generate(t, w)
	assert.Equal(t, 13, strings.Count(w.Read("lists/BUILD.bazel"), "name = "))
	assert.Contains(t, w.Read("globs/BUILD.bazel"), `["config.json"] + glob(`)
	w.Run(buildifier, "-mode=check", "-lint=warn", "lists/BUILD.bazel", "globs/BUILD.bazel")
}

func TestOtherToolsAndVsgenSettle(t *testing.T) {
	t.Parallel()
	buildifier, buildozer, gazelle := testenv.Tool(t, "buildifier", installTools), testenv.Tool(t, "buildozer", installTools), testenv.Tool(t, "gazelle", installTools)
	w := testenv.NewWorkspace(t, `-- BUILD.bazel --
# gazelle:prefix example.com/m
# gazelle:exclude lib/src
-- lib/lib.go --
package lib
-- lib/src/main/c/a.c --
`)
	basicExample(t, w, "lib")
	w.Write("lib/VARIANTS.star", `load("@vsgen//starlark/adapters:cc.star", "cc")`+"\n"+w.Read("lib/VARIANTS.star")+`
variant_sources.unit("nodejs", "main", adapter = cc.library, sets = {"c": ["src/main/c"]}, deps = ["//other:other"], attrs = {
    "copts": ["-b", "-a"] + select({":z": ["-z"], "//conditions:default": []}),
    "env": {"Z": "1", "A": "2"},
})`)
	generate(t, w)
	w.Run(buildozer, "add licenses notice", "comment licenses About\\ it.", "add srcs extra.ts", "comment srcs extra.ts keep", "//lib:browserMain")
	w.Run(buildozer, "set testonly 1", "comment tags why", "//lib:browserTest")
	w.Run(buildozer, "new genrule by_hand", "//lib:__pkg__")
	w.Write("lib/src/main/ts/added.ts", "")
	w.Remove("lib/src/main/ts/app.ts")

	round := func() []string {
		var states []string
		for _, tool := range []func(){
			func() { generate(t, w) },
			func() { w.Run(gazelle) },
			func() { w.Run(buildifier, "-lint=fix", "-warnings=+unsorted-dict-items", "lib/BUILD.bazel") },
		} {
			tool()
			states = append(states, w.Read("lib/BUILD.bazel"))
		}
		return states
	}
	settled := round()[2]
	assert.Equal(t, []string{settled, settled, settled}, round())
	for _, edit := range []string{`licenses = ["notice"]`, "# About it.", `"extra.ts",  # keep`, "testonly = 1", "# why", `name = "by_hand"`, "go_library(", "added.ts"} {
		assert.Contains(t, settled, edit)
	}
	assert.NotContains(t, settled, "app.ts")
	assert.Equal(t, 13, strings.Count(settled, "# vsgen:v1 "))
}

func TestTheDiffAppliesWithPatch(t *testing.T) {
	t.Parallel()
	patch := testenv.Tool(t, "patch", "install it from your system's packages")
	prepare := func() testenv.Workspace {
		w := testenv.NewWorkspace(t, "")
		for dir, build := range map[string]string{"empty": "", "crlf": "# Mine.\r\n", "unended": "x = 1", "with space": "# Mine.\n", "é": "# \xe9\n"} {
			w.Write(dir+"/BUILD", build)
			w.Write(dir+"/VARIANTS.star", oneUnit)
		}
		w.Write("new/VARIANTS.star", oneUnit)
		w.Write("emptied/BUILD", "# vsgen:v1 x owns\nfilegroup(name = \"x\")\n")
		return w
	}
	fixed, patched := prepare(), prepare()
	generate(t, fixed)
	o := vsgen(patched, "check")
	require.Equal(t, 1, o.status, "%s", o)
	cmd := exec.Command(patch, "-p0", "--batch")
	cmd.Dir, cmd.Stdin = patched.Root, strings.NewReader(o.stdout)
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", output)
	assert.Equal(t, fixed.Snapshot(), patched.Snapshot())
}

// hostileGraph has names that mean something in dot, in Mermaid and in HTML.
func hostileGraph(t *testing.T) testenv.Workspace {
	t.Helper()
	w := testenv.NewWorkspace(t, "")
	w.Write(`a "b" <i>&amp;/VARIANTS.star`, oneUnit+`variant_sources.defaults(sets = ["src"], deps = ['//x:y"];z["'], attrs = {"tags": ["</pre><script>alert(1)</script>"]})`)
	w.Write(`a "b" <i>&amp;/src/<img src=x onerror=alert(1)>.ts`, "")
	return w
}

func TestGraphvizDrawsNamesAsText(t *testing.T) {
	t.Parallel()
	dot := testenv.Tool(t, "dot", "install Graphviz")
	w := hostileGraph(t)
	w.Write("graph.dot", generate(t, w, "graph").stdout)
	var svg struct {
		Texts []string `xml:"g>g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(w.Run(dot, "-Tsvg", filepath.Join(w.Root, "graph.dot"))), &svg))
	assert.ElementsMatch(t, []string{`//a "b" <i>&amp;`, "v_p", "vMain", `//x:y"];z["`}, svg.Texts)
}

func TestMermaidAndHTMLKeepNamesAsText(t *testing.T) {
	t.Parallel()
	w := hostileGraph(t)
	mermaid := generate(t, w, "graph", "-format=mermaid").stdout
	assert.Contains(t, mermaid, `subgraph p0["//a#32;#34;b#34;#32;#60;i#62;#38;amp#59;"]`)
	assert.Contains(t, mermaid, `n2>"//x#58;y#34;#93;#59;z#91;#34;"]`)

	html := generate(t, w, "graph", "-format=html").stdout
	assert.Contains(t, html, "<li>src/&lt;img src=x onerror=alert(1)&gt;.ts</li>")
	assert.Equal(t, 1, strings.Count(html, "<script"))
	assert.NotRegexp(t, `<i>|<img|https?:|\bsrc="|\bhref=`, html)
}
