package workspace

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/workspace/disk"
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
	// parent is nil unless the directory was opened through another. subs is nil, or as long as Entries.
	parent *Dir
	subs   []*Dir
	// These are nil until needed.
	git                *gitRules
	config             *contents
	declaration        *summary.Declaration
	isDeclarationKnown bool
}

// An Entry is one name in a directory.
type Entry = disk.Entry

// The kinds of entry.
const (
	Other     = disk.Other
	File      = disk.File
	Directory = disk.Directory
)

// OpenDir lists the directory at path.
func (w *Workspace) OpenDir(path string) (*Dir, error) {
	if w.IsWalked(path) {
		return w.list(path, nil)
	}
	if resolved, err := w.Resolve(path); err == nil && resolved == path {
		return w.list(path, nil)
	}
	return w.list(path, []string{filepath.ToSlash(w.disk.Root)})
}

// Linked reports whether a symbolic link is part of the directory's path.
func (d *Dir) Linked() bool { return len(d.links) > 0 }

func (w *Workspace) list(path string, links []string) (*Dir, error) {
	entries, err := w.disk.List(path)
	if err != nil {
		return nil, fmt.Errorf("cannot list %s: %w", relpath.Display(path), err)
	}
	return &Dir{Path: path, Entries: entries, workspace: w, links: links}, nil
}

// Find returns the entry called exactly name, or nil, even where the file system ignores case.
func (d *Dir) Find(name string) *Entry {
	if i, ok := d.search(name); ok {
		return &d.Entries[i]
	}
	return nil
}

func (d *Dir) search(name string) (int, bool) {
	return slices.BinarySearchFunc(d.Entries, name, func(e Entry, name string) int { return strings.Compare(e.Name, name) })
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
	at, _ := d.search(e.Name)
	if sub := d.opened(at); sub != nil {
		return sub, nil
	}
	path, links := relpath.Join(d.Path, e.Name), d.links
	if e.Kind == disk.Loop {
		return nil, loop(path)
	}
	if e.Link {
		here, hereErr := d.workspace.disk.Resolve(d.Path)
		target, targetErr := d.workspace.disk.Resolve(path)
		if err := cmp.Or(hereErr, targetErr); err != nil {
			return nil, fmt.Errorf("cannot follow %s: %w", path, err)
		}
		links = append(slices.Clip(links), filepath.ToSlash(here))
		target = strings.TrimSuffix(filepath.ToSlash(target), "/")
		if slices.ContainsFunc(links, func(passed string) bool { return relpath.Within(target, passed) }) {
			return nil, loop(path)
		}
	}
	sub, err := d.workspace.list(path, links)
	if err != nil {
		return nil, err
	}
	if d.subs == nil {
		d.subs = make([]*Dir, len(d.Entries))
	}
	sub.parent, d.subs[at] = d, sub
	return sub, nil
}

// opened returns the listing of the entry at an index, or nil if it has not been asked for.
func (d *Dir) opened(at int) *Dir {
	if d.subs == nil {
		return nil
	}
	return d.subs[at]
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
		if sub := d.opened(i); sub != nil {
			dirs, links = sub.Listed(dirs, links)
		}
	}
	return dirs, links
}

// Size counts the entries of d, and of the directories opened through it.
func (d *Dir) Size() int {
	size := len(d.Entries)
	for _, sub := range d.subs {
		if sub != nil {
			size += sub.Size()
		}
	}
	return size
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

// IsPackage reports whether the directory holds a build file or a VARIANTS.star, or is declared.
func (d *Dir) IsPackage() bool {
	_, exists := d.BuildFile()
	return exists || d.HasConfig() || d.IsBazelPackage() || d.Declaration() != nil
}

// IsWorkspace reports whether the directory is the root of a workspace, or holds the ones that Bazel has vendored.
func (d *Dir) IsWorkspace() bool { return slices.ContainsFunc(borderNames, d.hasFile) }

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
	target, _ := d.workspace.disk.Link(e.Name)
	return strings.HasPrefix(e.Name, "bazel-") || strings.Contains(filepath.ToSlash(target), "/execroot/")
}
