// Package workspace is vsgen's view of the disk: where the root is, what is
// ignored, what each directory holds and which directories are packages.
// Its paths are relative to the root and use forward slashes.
package workspace

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// ConfigName is the file that makes a directory a package of vsgen's.
const ConfigName = "VARIANTS.star"

// The limits on the size of files.
const (
	MaxConfigSize = 8 << 20
	MaxBuildSize  = 64 << 20
)

var (
	rootNames = []string{"MODULE.bazel", "REPO.bazel", "WORKSPACE", "WORKSPACE.bazel"}
	// borderNames mark a directory that is no part of the workspace around it. The last is that of "bazel vendor".
	borderNames   = append(slices.Clip(rootNames), "VENDOR.bazel")
	standardNames = []string{"BUILD.bazel", "BUILD"} // in Bazel's order of preference
)

// A Workspace is a source tree, as one query reads it. It holds no listing. One
// that reads for no query, as [Open] returns it, is safe for concurrent use.
type Workspace struct {
	*common
	disk disk.Reader
}

// common is what all views of a workspace share.
type common struct {
	buildNames   []string
	newName      string
	ignores      ignores
	defaults     Defaults
	repositories Repositories
	// settings holds the texts that the above come from.
	settings []string

	// These are read once for many packages.
	configs  engine.Query[contents]
	gitRules engine.Query[*gitRules]
	subdirs  engine.Query[[]string]
	walked   engine.Query[bool]
	// declarations may be nil.
	declarations *engine.Query[[]summary.Declaration]
}

type contents struct {
	data []byte
	err  error
}

// For returns the same workspace for a query to read.
func (w *Workspace) For(ctx *engine.Context) *Workspace {
	view := *w
	view.disk.Query = ctx
	return &view
}

// HandTo has what is read through w from now on count for another query. That is for
// one that goes on with the listings which the first has begun. The first must have ended.
func (w *Workspace) HandTo(ctx *engine.Context) { w.disk.Query = ctx }

// Settings returns texts that differ if anything does that bears on every package.
func (w *Workspace) Settings() []string {
	return slices.Concat(w.settings, []string{fmt.Sprintf("%q %q", w.newName, w.buildNames)})
}

// FindRoot returns the nearest directory at or above dir that is a workspace's root.
func FindRoot(dir string) (string, error) {
	for at := dir; ; at = filepath.Dir(at) {
		if holdsAny(disk.Reader{Root: at}, "", rootNames) {
			return at, nil
		}
		if at == filepath.Dir(at) {
			return "", fmt.Errorf("%s is in no Bazel workspace: neither it nor a parent holds one of %s\n"+
				"  Run \"vsgen setup\" at the top of your project, or pass -repo_root.",
				filepath.ToSlash(dir), spell.List(rootNames))
		}
	}
}

// holdsAny reports whether a directory has a file with one of some names, without listing it.
func holdsAny(from disk.Reader, dir string, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		kind, err := from.Kind(relpath.Join(dir, name))
		return err == nil && kind != Directory
	})
}

// Open reads the ignore files at root, and defines its queries in e. The first of buildNames,
// which may be empty, names new build files. The patterns in exclude are Gazelle's.
func Open(e *engine.Engine, root string, buildNames, exclude []string) (*Workspace, error) {
	w := &Workspace{&common{buildNames: standardNames, newName: standardNames[0]}, disk.Reader{Query: e.Root(), Started: time.Now()}}
	w.configs = define(e, w, "config", (*Workspace).readConfig).Keeping(engine.InMemory)
	w.gitRules = define(e, w, "gitignore", (*Workspace).readGitRules).Keeping(engine.InMemory)
	w.subdirs = define(e, w, "subdirs", (*Workspace).listSubdirs)
	w.walked = define(e, w, "walked", (*Workspace).findIsWalked)
	root, err := filepath.Abs(root)
	if err == nil {
		w.disk.Root, err = disk.Reader{Root: root}.Resolve("")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the workspace %s: %w", filepath.ToSlash(root), err)
	}
	for _, name := range buildNames {
		if name == "" || name == "." || name == ".." || name == ConfigName || strings.ContainsAny(name, `/\`) {
			return nil, fmt.Errorf("%q cannot be the name of a build file", name)
		}
	}
	if len(buildNames) > 0 {
		// Of the standard names Bazel reads the one it prefers, whatever the flag says.
		w.newName = buildNames[0]
		if !slices.Contains(standardNames, w.newName) {
			w.buildNames = buildNames
		}
	}
	if err := w.readIgnores(exclude); err != nil {
		return w, err
	}
	w.readRepositories()
	return w, nil
}

func define[V any](e *engine.Engine, w *Workspace, name string, read func(w *Workspace, path string) V) engine.Query[V] {
	return engine.Define(e, name, func(ctx *engine.Context, path string) V { return read(w.For(ctx), path) })
}

// readSetting reads a file that bears on every package.
func (w *Workspace) readSetting(path string) ([]byte, error) {
	data, err := w.Read(path, MaxConfigSize)
	w.settings = append(w.settings, fmt.Sprint(path, err), string(data))
	return data, err
}

// Abs returns the name of a path for the operating system.
func (w *Workspace) Abs(path string) string { return w.disk.Abs(path) }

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
		if resolved, err := (disk.Reader{Root: prefix}).Resolve(""); err == nil {
			if inside, ok := w.within(resolved); ok {
				rest := strings.Trim(filepath.ToSlash(strings.TrimPrefix(prefixes[0], prefix)), "/")
				return w.canonical(relpath.Join(inside, rest)), nil
			}
		}
	}
	return "", fmt.Errorf("%s is outside the workspace %s", filepath.ToSlash(name), filepath.ToSlash(w.disk.Root))
}

// canonical returns the path by which the walk knows a directory, so that a
// package has one name however it is reached.
func (w *Workspace) canonical(path string) string {
	resolved, err := w.Resolve(path)
	if err != nil || resolved == path || !w.IsWalked(resolved) {
		return path
	}
	if kind, _ := w.disk.Kind(resolved); kind != Directory {
		return path
	}
	return resolved
}

func (w *Workspace) within(resolved string) (string, bool) {
	return relpath.Below(strings.TrimSuffix(filepath.ToSlash(w.disk.Root), "/"), filepath.ToSlash(resolved))
}

// Resolve follows the symbolic links in an existing path, and refuses to leave the workspace.
func (w *Workspace) Resolve(path string) (string, error) {
	resolved, err := w.disk.Resolve(path)
	if err != nil {
		return "", err
	}
	inside, ok := w.within(resolved)
	if !ok {
		return "", errors.New("a symbolic link leads out of the workspace")
	}
	return strings.TrimPrefix(inside, "/"), nil
}

// Exists reports whether a path names anything.
func (w *Workspace) Exists(path string) bool {
	_, exists := w.disk.Link(path)
	return exists
}

// IsFile reports whether a path names a regular file, or a link to one.
func (w *Workspace) IsFile(path string) bool {
	kind, _ := w.disk.Kind(path)
	return kind == File
}

// ReadConfig reads a Starlark file of the workspace. The caller must not change the bytes.
func (w *Workspace) ReadConfig(path string) ([]byte, error) {
	c := w.configs.Get(w.disk.Query, path)
	return c.data, c.err
}

func (w *Workspace) readConfig(path string) contents {
	resolved, err := w.Resolve(path)
	if err != nil {
		return contents{err: err}
	}
	data, err := w.Read(resolved, MaxConfigSize)
	return contents{data, err}
}

// Disk returns what reads the files.
func (w *Workspace) Disk() disk.Reader { return w.disk }

// Read reads a regular file of at most limit bytes.
func (w *Workspace) Read(path string, limit int) ([]byte, error) { return w.disk.Read(path, limit) }
