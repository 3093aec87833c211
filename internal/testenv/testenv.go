// Package testenv is what tests share: workspaces on disk, and other tools.
package testenv

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
	_ "pgregory.net/rapid" // defines the flags that SeedRapid sets
)

// Repo returns the absolute name of a path in the repository.
func Repo(path string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", filepath.FromSlash(path))
}

// Tool returns the program called name. Without it the test is skipped, with
// the way to get it, or fails if VSGEN_TEST_ALL is set, as it is in CI.
func Tool(t testing.TB, name, remedy string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		path, err = exec.LookPath(Repo(".ci/bin/" + name))
	}
	if err != nil {
		Missing(t, name, remedy)
	}
	return path
}

// Missing skips a test for want of something, or fails it if VSGEN_TEST_ALL is set.
func Missing(t testing.TB, what, remedy string) {
	t.Helper()
	if os.Getenv("VSGEN_TEST_ALL") != "" {
		t.Fatalf("%s is missing, and VSGEN_TEST_ALL forbids skipping: %s", what, remedy)
	}
	t.Skipf("%s is missing: %s", what, remedy)
}

// SeedRapid makes property tests run the same cases each time, so many of them,
// unless the command line says otherwise. Call it from TestMain.
func SeedRapid(checks string) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": checks, "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// A Workspace is a directory for one test.
type Workspace struct {
	Root string
	t    testing.TB
}

// NewWorkspace returns a workspace with the files of a txtar archive.
func NewWorkspace(t testing.TB, archive string) Workspace {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	w := Workspace{filepath.Join(root, "ws"), t}
	w.Write("WORKSPACE", "")
	w.Extract(archive)
	return w
}

// At returns an existing directory as a workspace.
func At(t testing.TB, root string) Workspace { return Workspace{root, t} }

// Extract writes the files of a txtar archive.
func (w Workspace) Extract(archive string) {
	w.t.Helper()
	for _, file := range txtar.Parse([]byte(archive)).Files {
		w.Write(file.Name, string(file.Data))
	}
}

// Path returns the absolute name of a path in the workspace.
func (w Workspace) Path(path string) string { return filepath.Join(w.Root, filepath.FromSlash(path)) }

// Write writes a file, and the directories above it.
func (w Workspace) Write(path, contents string) {
	w.t.Helper()
	require.NoError(w.t, os.MkdirAll(filepath.Dir(w.Path(path)), 0o777))
	require.NoError(w.t, os.WriteFile(w.Path(path), []byte(contents), 0o666))
}

// Read returns a file's contents.
func (w Workspace) Read(path string) string {
	w.t.Helper()
	data, err := os.ReadFile(w.Path(path))
	require.NoError(w.t, err)
	return string(data)
}

// Replace changes the first old in a file to replacement. The file must hold one.
func (w Workspace) Replace(path, old, replacement string) {
	w.t.Helper()
	contents := w.Read(path)
	require.Contains(w.t, contents, old)
	w.Write(path, strings.Replace(contents, old, replacement, 1))
}

// Remove removes a file or a tree.
func (w Workspace) Remove(path string) {
	w.t.Helper()
	require.NoError(w.t, os.RemoveAll(w.Path(path)))
}

// Link makes a symbolic link.
func (w Workspace) Link(target, path string) {
	w.t.Helper()
	require.NoError(w.t, os.MkdirAll(filepath.Dir(w.Path(path)), 0o777))
	require.NoError(w.t, os.Symlink(target, w.Path(path)))
}

// Snapshot returns the contents of every regular file, by path.
func (w Workspace) Snapshot() map[string]string {
	w.t.Helper()
	files := map[string]string{}
	require.NoError(w.t, fs.WalkDir(os.DirFS(w.Root), ".", func(path string, e fs.DirEntry, err error) error {
		if err == nil && e.Type().IsRegular() {
			files[path] = w.Read(path)
		}
		return err
	}))
	return files
}

// Try runs a program in the workspace, and returns its two streams and its exit status.
func (w Workspace) Try(program string, args ...string) (stdout, stderr string, status int) {
	w.t.Helper()
	var out, errOut strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = w.Root, &out, &errOut
	if err := cmd.Run(); cmd.ProcessState == nil {
		require.NoError(w.t, err)
	}
	return out.String(), errOut.String(), cmd.ProcessState.ExitCode()
}

// Run runs a program that must succeed, and returns its standard output.
func (w Workspace) Run(program string, args ...string) string {
	w.t.Helper()
	stdout, stderr, status := w.Try(program, args...)
	require.Zero(w.t, status, "%s %q:\n%s%s", filepath.Base(program), args, stdout, stderr)
	return stdout
}

// Tools returns each program of a name that is on the path. There must be one, as for [Tool].
func Tools(t *testing.T, name, remedy string) []string {
	t.Helper()
	found := []string{Tool(t, name, remedy)}
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if program, err := exec.LookPath(filepath.Join(dir, name)); err == nil && !slices.Contains(found, program) {
			found = append(found, program)
		}
	}
	return found
}
