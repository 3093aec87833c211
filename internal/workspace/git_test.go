//go:build linux

package workspace

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
)

// TestGitIgnoredAgreesWithGit holds the matcher, and how it is fed, against git
// check-ignore. docs/limits.md names the shapes of pattern that are left out.
func TestGitIgnoredAgreesWithGit(t *testing.T) {
	git := testenv.Tool(t, "git", "install git")
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	w := testenv.NewWorkspace(t, "-- .gitignore --\n*.o\n/p1*/a/b\n")
	for i := range 300 {
		top := fmt.Sprintf("p%d", i)
		for _, dir := range []string{top, top + "/a"} {
			text := pick("", "", "\xef\xbb\xbf", "# comment\n")
			for range 1 + random.IntN(4) {
				segments := make([]string, 1+random.IntN(3)*random.IntN(2))
				for j := range segments {
					segments[j] = pick("a", "b", "ab", "*", "**", "*.c", "*.o", "?", "a*", "*b", "**b", "[ab]", "[!a]", "[^a]*", "[a-c].?", `\#a`, `\!a`,
						`a\ b`, "a b", `x\ `, "x ", `\[a]`, "[[:alpha:]]", "é", "??", ".*", `a\*`, "[]a]", "[a-]", "link", "")
				}
				text += pick("", "", "", "!", "/", "!/") + strings.Join(segments, "/") + pick("", "", "", "/", " ") + pick("\n", "\n", "\r\n")
			}
			w.Write(dir+"/.gitignore", text)
		}
		w.Link("a", top+"/link")
		for range 8 {
			path := top + pick("", "/a")
			for range 1 + random.IntN(3) {
				path += "/" + pick("a", "b", "ab", "a.c", "b.o", ".h", "a b", "x ", "#a", "!a", "[a]", "é", "A", "a*")
			}
			// A name that is taken by the other kind of entry is no loss.
			if os.MkdirAll(filepath.Dir(w.Path(path)), 0o777) == nil {
				_ = os.WriteFile(w.Path(path), nil, 0o666)
			}
		}
	}

	e := engine.New(engine.Config{})
	workspace, err := Open(e, w.Root, nil, nil)
	require.NoError(t, err)
	e.Begin(0, nil)
	var paths, got []string
	var visit func(d *Dir)
	visit = func(d *Dir) {
		opened, err := workspace.OpenDir(d.Path)
		require.NoError(t, err)
		for i := range d.Entries {
			e := &d.Entries[i]
			path := relpath.Join(d.Path, e.Name)
			paths = append(paths, path)
			if d.GitIgnored(e) != nil {
				got = append(got, path)
			}
			require.Equal(t, d.GitIgnored(e), opened.GitIgnored(e), "a run that starts below must agree on %s", path)
			if e.Kind == Directory && !e.Link {
				sub, err := d.Sub(e)
				require.NoError(t, err)
				visit(sub)
			}
		}
	}
	root, err := workspace.OpenDir("")
	require.NoError(t, err)
	visit(root)

	w.Run(git, "init", "--quiet", "--template=")
	check := exec.Command(git, "-c", "core.excludesFile=", "-c", "core.ignoreCase=false", "check-ignore", "-z", "--stdin")
	check.Dir, check.Stdin = w.Root, strings.NewReader(strings.Join(paths, "\x00"))
	output, err := check.Output()
	require.NoError(t, err)
	want := strings.Split(strings.TrimSuffix(string(output), "\x00"), "\x00")
	assert.Greater(t, len(want), len(paths)/5)
	assert.Equal(t, want, got)
}
