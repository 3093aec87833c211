package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// A Dir is a directory's listing. It keeps the listings of the subdirectories
// that were opened through it, so that the walk and every unit share one. Only
// one goroutine at a time may use a Dir and those under it.
type Dir struct {
	Path    string
	Entries []Entry // sorted by name

	workspace *Workspace
	// links holds the resolved directories in which symbolic links were followed to get here.
	links []string
	git   *gitRules
}

// An Entry is one name in a directory.
type Entry struct {
	Name string
	// Kind is that of the target, for a symbolic link.
	Kind Kind
	Link bool

	dir *Dir
}

// A Kind is what an entry is.
type Kind uint8

// The kinds of entry.
const (
	Other Kind = iota // such as a socket, or a dangling link
	File
	Directory
	Loop // a link that leads back to itself
)

func kindOf(mode fs.FileMode) Kind {
	switch {
	case mode.IsRegular():
		return File
	case mode.IsDir():
		return Directory
	}
	return Other
}

// OpenDir lists the directory at path, and none above it.
func (w *Workspace) OpenDir(path string) (*Dir, error) {
	var links []string
	if resolved, err := w.Resolve(path); err != nil || resolved != path {
		links = []string{filepath.ToSlash(w.root)}
	}
	return w.list(path, links, w.gitRulesAbove(path))
}

// Linked reports whether a symbolic link is part of the directory's path.
func (d *Dir) Linked() bool { return len(d.links) > 0 }

func (w *Workspace) list(path string, links []string, git *gitRules) (*Dir, error) {
	entries, err := readDir(w.Abs(path))
	if err != nil {
		return nil, fmt.Errorf("cannot list %s: %w", relpath.Display(path), Cause(err))
	}
	for i := range entries {
		if e := &entries[i]; e.Link {
			switch info, err := os.Stat(w.Abs(relpath.Join(path, e.Name))); {
			case err == nil:
				e.Kind = kindOf(info.Mode())
			case errors.Is(err, syscall.ELOOP):
				e.Kind = Loop
			}
		}
	}
	d := &Dir{Path: path, Entries: entries, workspace: w, links: links, git: git}
	if d.hasFile(GitIgnoreFile) {
		d.git = w.withGitFile(git, path)
	}
	return d, nil
}

// Find returns the entry called exactly name, or nil, even where the file system ignores case.
func (d *Dir) Find(name string) *Entry {
	if i, ok := slices.BinarySearchFunc(d.Entries, name, func(e Entry, name string) int { return strings.Compare(e.Name, name) }); ok {
		return &d.Entries[i]
	}
	return nil
}

// FindFolded returns an entry whose name differs from name in letter case alone, or nil.
func (d *Dir) FindFolded(name string) *Entry {
	if i := slices.IndexFunc(d.Entries, func(e Entry) bool { return e.Name != name && strings.EqualFold(e.Name, name) }); i >= 0 {
		return &d.Entries[i]
	}
	return nil
}

// Sub returns the listing of an entry that is a directory. It reports a
// symbolic link through which the tree would have no end.
func (d *Dir) Sub(e *Entry) (*Dir, error) {
	if e.dir != nil {
		return e.dir, nil
	}
	path, links := relpath.Join(d.Path, e.Name), d.links
	if e.Kind == Loop {
		return nil, loop(path)
	}
	if e.Link {
		here, hereErr := filepath.EvalSymlinks(d.workspace.Abs(d.Path))
		target, targetErr := filepath.EvalSymlinks(d.workspace.Abs(path))
		if err := errors.Join(hereErr, targetErr); err != nil {
			return nil, fmt.Errorf("cannot follow %s: %w", path, Cause(err))
		}
		links = append(slices.Clip(links), filepath.ToSlash(here))
		target = strings.TrimSuffix(filepath.ToSlash(target), "/")
		if slices.ContainsFunc(links, func(passed string) bool { return relpath.Within(target, passed) }) {
			return nil, loop(path)
		}
	}
	var err error
	e.dir, err = d.workspace.list(path, links, d.git)
	return e.dir, err
}

// Listed appends the paths of d and of the directories opened through it to
// dirs, and those of the symbolic links in them to links.
func (d *Dir) Listed(dirs, links []string) (allDirs, allLinks []string) {
	dirs = append(dirs, d.Path)
	for i := range d.Entries {
		e := &d.Entries[i]
		if e.Link && !d.IsOutputLink(e) {
			links = append(links, relpath.Join(d.Path, e.Name))
		}
		if e.dir != nil {
			dirs, links = e.dir.Listed(dirs, links)
		}
	}
	return dirs, links
}

func loop(path string) error {
	return diag.Errorf(nil, "the symbolic link %s makes a loop", path).Fix("Remove it, or list it in .bazelignore.")
}

func (d *Dir) hasFile(name string) bool {
	e := d.Find(name)
	return e != nil && e.Kind == File
}

// HasConfig reports whether the directory holds a VARIANTS.star.
func (d *Dir) HasConfig() bool {
	e := d.Find(ConfigName)
	return e != nil && e.Kind != Directory
}

// BuildFile returns the name of the build file to write, and whether it exists.
func (d *Dir) BuildFile() (name string, exists bool) {
	if i := slices.IndexFunc(d.workspace.buildNames, d.hasFile); i >= 0 {
		return d.workspace.buildNames[i], true
	}
	return d.workspace.newName, false
}

// IsStandardName reports whether Bazel reads a build file of that name.
func IsStandardName(name string) bool { return slices.Contains(standardNames, name) }

// IsBazelPackage reports whether Bazel itself sees a package here.
func (d *Dir) IsBazelPackage() bool { return slices.ContainsFunc(standardNames, d.hasFile) }

// IsPackage reports whether the directory holds a build file or a VARIANTS.star.
func (d *Dir) IsPackage() bool {
	_, exists := d.BuildFile()
	return exists || d.HasConfig() || d.IsBazelPackage()
}

// IsWorkspace reports whether the directory is the root of a workspace.
func (d *Dir) IsWorkspace() bool { return slices.ContainsFunc(rootNames, d.hasFile) }

// OwnFiles returns the names that are never sources: VARIANTS.star and those of build files.
func (w *Workspace) OwnFiles() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(standardNames, w.buildNames, []string{ConfigName}))))
}

// Workspace returns the workspace that d is in.
func (d *Dir) Workspace() *Workspace { return d.workspace }

// IsOutputLink reports whether e is one of the links that Bazel puts in the root.
// Their prefix is configurable, so it also goes by where a link leads.
func (d *Dir) IsOutputLink(e *Entry) bool {
	if d.Path != "" || !e.Link {
		return false
	}
	target, _ := os.Readlink(d.workspace.Abs(e.Name))
	return strings.HasPrefix(e.Name, "bazel-") || strings.Contains(filepath.ToSlash(target), "/execroot/")
}
