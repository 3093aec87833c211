// Package workspace is vsgen's view of the disk: where the root is, what is
// ignored, what each directory holds and which directories are packages.
// Its paths are relative to the root and use forward slashes.
package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/spell"
)

// ConfigName is the file that makes a directory a package of vsgen's.
const ConfigName = "VARIANTS.star"

// The limits on the size of files.
const (
	MaxConfigSize = 8 << 20
	MaxBuildSize  = 64 << 20
)

var (
	rootNames     = []string{"MODULE.bazel", "REPO.bazel", "WORKSPACE", "WORKSPACE.bazel"}
	standardNames = []string{"BUILD.bazel", "BUILD"} // in Bazel's order of preference
)

// A Workspace is a source tree. It holds no listing, so it is safe for concurrent use.
type Workspace struct {
	root       string // absolute, without symbolic links
	buildNames []string
	newName    string
	ignores    ignores
	defaults   Defaults
	names      func() []string
	gitRules   sync.Map // from the path of a directory above one that was opened
}

// FindRoot returns the nearest directory at or above dir that is a workspace's root.
func FindRoot(dir string) (string, error) {
	for at := dir; ; at = filepath.Dir(at) {
		if isRoot(at) {
			return at, nil
		}
		if at == filepath.Dir(at) {
			return "", fmt.Errorf("%s is in no Bazel workspace: neither it nor a parent holds one of %s\n  Create an empty MODULE.bazel or WORKSPACE at the root, or pass -repo_root.",
				filepath.ToSlash(dir), spell.List(rootNames))
		}
	}
}

// isRoot is [Dir.IsWorkspace] for an absolute directory that has not been listed.
func isRoot(dir string) bool {
	return slices.ContainsFunc(rootNames, func(name string) bool {
		info, err := os.Stat(filepath.Join(dir, name))
		return err == nil && !info.IsDir()
	})
}

// Open reads the ignore files at root. The first of buildNames, which may be
// empty, names new build files. The patterns in exclude are Gazelle's.
func Open(root string, buildNames, exclude []string) (*Workspace, error) {
	w := &Workspace{buildNames: standardNames, newName: standardNames[0]}
	w.names = sync.OnceValue(w.readNames)
	root, err := filepath.Abs(root)
	if err == nil {
		w.root, err = filepath.EvalSymlinks(root)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the workspace %s: %w", filepath.ToSlash(root), Cause(err))
	}
	for _, name := range buildNames {
		if name == "" || name == "." || name == ".." || name == ConfigName || strings.ContainsAny(name, `/\`) {
			return nil, fmt.Errorf("%q cannot be the name of a build file", name)
		}
	}
	if len(buildNames) > 0 {
		// Of the standard names Bazel reads the one it prefers, whatever the flag says.
		if w.newName = buildNames[0]; !slices.Contains(standardNames, w.newName) {
			w.buildNames = buildNames
		}
	}
	return w, w.readIgnores(exclude)
}

// Abs returns the name of a path for the operating system.
func (w *Workspace) Abs(path string) string {
	if path == "" {
		return w.root
	}
	return strings.TrimSuffix(w.root, string(filepath.Separator)) + string(filepath.Separator) + filepath.FromSlash(path)
}

// Rel returns the path in the workspace of an absolute name. The name may reach
// the root through symbolic links, and need not exist.
func (w *Workspace) Rel(name string) (string, error) {
	// Links inside the workspace are part of a path, so the shortest prefix
	// that leads into the workspace is the one to resolve.
	var prefixes []string
	for at := filepath.Clean(name); len(prefixes) == 0 || prefixes[len(prefixes)-1] != at; at = filepath.Dir(at) {
		prefixes = append(prefixes, at)
	}
	for _, prefix := range slices.Backward(prefixes) {
		if resolved, err := filepath.EvalSymlinks(prefix); err == nil {
			if inside, ok := w.within(resolved); ok {
				rest := strings.Trim(filepath.ToSlash(strings.TrimPrefix(prefixes[0], prefix)), "/")
				return w.canonical(relpath.Join(inside, rest)), nil
			}
		}
	}
	return "", fmt.Errorf("%s is outside the workspace %s", filepath.ToSlash(name), filepath.ToSlash(w.root))
}

// canonical returns the path by which the walk knows a directory, so that a
// package has one name however it is reached.
func (w *Workspace) canonical(path string) string {
	resolved, err := w.Resolve(path)
	if err != nil || resolved == path || strings.Contains("/"+resolved, "/.") || w.Skip(resolved) != "" {
		return path
	}
	if info, err := os.Stat(w.Abs(resolved)); err != nil || !info.IsDir() {
		return path
	}
	return resolved
}

func (w *Workspace) within(resolved string) (string, bool) {
	return relpath.Below(strings.TrimSuffix(filepath.ToSlash(w.root), "/"), filepath.ToSlash(resolved))
}

// Resolve follows the symbolic links in an existing path, and refuses to leave the workspace.
func (w *Workspace) Resolve(path string) (string, error) {
	resolved, err := filepath.EvalSymlinks(w.Abs(path))
	if err != nil {
		return "", Cause(err)
	}
	inside, ok := w.within(resolved)
	if !ok {
		return "", errors.New("a symbolic link leads out of the workspace")
	}
	return strings.TrimPrefix(inside, "/"), nil
}

// Exists reports whether a path names anything.
func (w *Workspace) Exists(path string) bool {
	_, err := os.Lstat(w.Abs(path))
	return err == nil
}

// IsFile reports whether a path names a regular file, or a link to one.
func (w *Workspace) IsFile(path string) bool {
	info, err := os.Stat(w.Abs(path))
	return err == nil && info.Mode().IsRegular()
}

// ReadConfig reads a Starlark file of the workspace.
func (w *Workspace) ReadConfig(path string) ([]byte, error) {
	resolved, err := w.Resolve(path)
	if err != nil {
		return nil, err
	}
	return w.Read(resolved, MaxConfigSize)
}

// Read reads a regular file of at most limit bytes.
func (w *Workspace) Read(path string, limit int) ([]byte, error) {
	data, err := readFile(w.Abs(path), limit)
	return data, Cause(err)
}

// ReadInto is [Workspace.Read] for a path that a listing has shown to be a regular
// file. It is quicker if the file fits in buffer, of which the result is then a part.
func (w *Workspace) ReadInto(buffer []byte, path string, limit int) ([]byte, error) {
	if n, err := readStart(w.Abs(path), buffer); err == nil && n < min(len(buffer), limit) {
		return buffer[:n], nil
	}
	return w.Read(path, limit)
}

func checkReadable(mode fs.FileMode, size int64, limit int) error {
	switch {
	case !mode.IsRegular():
		return errors.New("it is not a regular file")
	case size > int64(limit):
		return fmt.Errorf("it passes the file size limit of %d MiB", limit>>20)
	}
	return nil
}

// Cause strips from an error of the operating system the absolute path, which
// messages replace with the path in the workspace.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}
