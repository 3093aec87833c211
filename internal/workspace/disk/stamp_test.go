package disk

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
)

// inputsOf returns what a reader records, in a run that began at some moment.
func inputsOf(root string, started time.Time, ask func(Reader)) (inputs []engine.Input) {
	e := engine.New(engine.Config{Watch: func(_ *engine.Node, input engine.Input) { inputs = append(inputs, input) }})
	ask(Reader{Root: root, Query: e.Root(), Started: started})
	return inputs
}

func TestAChangeIsSeenOnlyByTheQuestionsThatItBearsOn(t *testing.T) {
	list := func(r Reader) { _, _ = r.List("d") }
	read := func(r Reader) { _, _ = r.Read("d/a", 100) }
	edit := func(w testenv.Workspace) { w.Write("d/a", "2\n") }
	relink := func(w testenv.Workspace) {
		w.Remove("far/hop")
		w.Link("../e", "far/hop")
	}
	for name, c := range map[string]struct {
		ask    func(Reader)
		change func(testenv.Workspace)
		isSeen bool
	}{
		"a listing and a new file": {list, func(w testenv.Workspace) { w.Write("d/new", "") }, true},
		"a listing and an edit":    {list, edit, false},
		"a link's far end":         {list, relink, true},
		"a route":                  {func(r Reader) { _, _ = r.Resolve("d/link") }, relink, true},
		"a link itself":            {func(r Reader) { r.Link("d/link") }, relink, false},
		"a kind and an edit":       {func(r Reader) { _, _ = r.Kind("d/a") }, edit, false},
		"an absent file":           {func(r Reader) { _, _ = r.Read("x/y", 100) }, func(w testenv.Workspace) { w.Write("x/y", "") }, true},
		"the same size and time": {read, func(w testenv.Workspace) {
			info, err := os.Stat(w.Path("d/a"))
			require.NoError(t, err)
			edit(w)
			require.NoError(t, os.Chtimes(w.Path("d/a"), info.ModTime(), info.ModTime()))
		}, true},
		"another directory moved in": {read, func(w testenv.Workspace) {
			w.Remove("d")
			require.NoError(t, os.Rename(w.Path("e"), w.Path("d")))
		}, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := testenv.NewWorkspace(t, "-- d/a --\n1\n-- e/a --\n2\n")
			w.Link("../far/hop", "d/link")
			w.Link("../e/a", "far/hop")
			time.Sleep(2 * Tick)
			inputs := inputsOf(w.Root, time.Now(), c.ask)
			hasChanged := func(input engine.Input) bool { return Stamper(w.Root)(input.Kind, input.Name) != input.Stamp }
			require.NotEmpty(t, inputs)
			require.False(t, slices.ContainsFunc(inputs, hasChanged))
			c.change(w)
			assert.Equal(t, c.isSeen, slices.ContainsFunc(inputs, hasChanged))
		})
	}
}

func TestAFileAsNewAsTheRunIsNotTrusted(t *testing.T) {
	started := time.Now()
	w := testenv.NewWorkspace(t, "-- a --\n")
	inputs := inputsOf(w.Root, started, func(r Reader) { _, _ = r.Read("a", 100) })
	assert.Equal(t, []engine.Input{{Kind: Contents, Name: "a", Stamp: engine.Unreliable}}, inputs)

	now := time.Unix(100, 5e8)
	assert.True(t, version{changed: 99e9 + 1}.isBefore(now))
	assert.False(t, version{changed: 99e9}.isBefore(now), "a clock that has only seconds")
}

// Whatever the pipeline read in another way would not be recorded.
func TestNothingElseReadsTheWorkspace(t *testing.T) {
	mayRead := regexp.MustCompile(`_test\.go$|^internal/(base/atomicfile|engine|workspace/disk|testenv|infer/imports/oracle)/`)
	reads := regexp.MustCompile(`^(os\.(Open|Read|Stat|Lstat|DirFS|Getenv)|unix\.|filepath\.(EvalSymlinks|Glob|Walk))`)
	for _, dir := range []string{"gen", "internal", "model", "starlark"} {
		require.NoError(t, fs.WalkDir(os.DirFS(testenv.Repo("")), dir, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || mayRead.MatchString(path) {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), testenv.Repo(path), nil, 0)
			for node := range ast.Preorder(file) {
				if selector, ok := node.(*ast.SelectorExpr); ok {
					if pkg, ok := selector.X.(*ast.Ident); ok {
						assert.NotRegexp(t, reads, pkg.Name+"."+selector.Sel.Name, path)
					}
				}
			}
			return err
		}))
	}
}
