package cli

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/indexfile"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

// People and hooks name files as well as directories, and some of those have just
// been deleted. This file works out which packages they stand for.

// An operand is a path of the command line that is not a directory with packages in it.
type operand struct {
	path string
	// missing is set if there is nothing at the path.
	missing error
	// quiet is set if it stands for a directory too.
	quiet bool
}

// settingFiles bear on the package around them, and on all below.
var settingFiles = []string{workspace.GitIgnoreFile, workspace.IgnoreFile, workspace.RepoFile, bzlmod.File, indexfile.Name}

// sortOperands returns the directories of the command line, and its other paths.
func (s *session) sortOperands() (dirs []string, others []operand, err error) {
	paths, err := s.dirs()
	if err != nil {
		return nil, nil, err
	}
	for _, path := range paths {
		dir, name := relpath.Split(path)
		switch info, err := os.Stat(s.Abs(path)); {
		case slices.Contains(settingFiles, name) && s.CheckDir(dir) == nil, s.declaresPackages(path):
			dirs, others = append(dirs, dir), append(others, operand{path: path, quiet: true})
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			others = append(others, operand{path: path, missing: s.CheckDir(path)})
		case err == nil && !info.IsDir():
			others = append(others, operand{path: path})
		default:
			dirs = append(dirs, path)
		}
	}
	return dirs, others, nil
}

func (s *session) declaresPackages(file string) bool {
	if path.Base(file) != pipeline.ConfigName {
		return false
	}
	source, _ := s.ReadFile(file)
	return summary.MayDeclare(source)
}

// packagesFor returns the packages that operands stand for, and what there is to say of those that stand for none.
func (s *session) packagesFor(operands []operand) (packages []string, found diag.List) {
	owners := ownerFinder{session: s, known: map[string]*pipeline.Package{}}
	loaders := s.loadersOf(operands)
	for _, o := range operands {
		packages = append(packages, loaders[o.path]...)
		standsFor := owners.of(o)
		switch {
		case len(loaders[o.path]) > 0 || o.quiet:
		case o.missing != nil && (len(standsFor) == 0 || s.isMisspelt(o, standsFor[0])):
			found = append(found, diag.From(o.missing, nil)...)
			continue
		case len(standsFor) == 0:
			found = append(found, s.standsForNothing(o))
		}
		for _, p := range standsFor {
			packages = append(packages, p.Path())
		}
	}
	return packages, found
}

// isMisspelt tells a slip of the hand from what was just deleted. The build file
// names the latter, unless a glob stands for it or it was no source.
func (s *session) isMisspelt(o operand, owner *pipeline.Package) bool {
	below, _ := relpath.Below(owner.Path(), o.path)
	if owner.Mentions(`"`+below+`"`) || owner.Mentions(`"`+below+"/") {
		return false
	}
	top, _, _ := strings.Cut(below, "/")
	return s.NearDir(o.path) != "" || path.Ext(below) == "" && !s.IsBoundary(path.Base(below)) && !owner.Mentions(`"`+top+"/")
}

func (s *session) standsForNothing(o operand) *diag.Diagnostic {
	if info, err := os.Stat(s.Abs(o.path)); err == nil && !info.IsDir() {
		return diag.Notef(nil, "%s belongs to no package with a %s, and none loads it", o.path, pipeline.ConfigName)
	}
	note := noConfig(o.path)
	note.Severity = diag.Note
	if s.in.recursive {
		note.Message += " or under it"
	}
	return note
}

// An ownerFinder lists each directory once, however many files in it are named.
type ownerFinder struct {
	*session
	known map[string]*pipeline.Package
}

// of returns the package of vsgen's that has a path among its sources, if any. When
// it is a boundary, the one above comes too, since that decides how far it reaches.
func (f ownerFinder) of(o operand) []*pipeline.Package {
	dir, name := relpath.Split(o.path)
	if o.path == "" || f.Skips(o.path) != "" {
		return nil
	}
	if o.missing == nil && f.CheckDir(o.path) == nil {
		dir = o.path
	}
	owners := []*pipeline.Package{f.nearest(dir)}
	if dir != "" && f.IsBoundary(name) {
		parent, _ := relpath.Split(dir)
		owners = append(owners, f.nearest(parent))
	}
	return slices.DeleteFunc(owners, func(p *pipeline.Package) bool { return p == nil || !p.IsManaged() })
}

// nearest returns the package at or above dir, or nil.
func (f ownerFinder) nearest(dir string) *pipeline.Package {
	p, known := f.known[dir]
	if known {
		return p
	}
	p, _ = f.Open(dir)
	if p == nil || !p.IsPackage() {
		p = nil
		if dir != "" {
			parent, _ := relpath.Split(dir)
			p = f.nearest(parent)
		}
	}
	f.known[dir] = p
	return p
}

// loadersOf returns, for each operand that some package loads or reads, the paths of all
// that do. That takes evaluating the whole workspace, so it goes by the extension.
func (s *session) loadersOf(operands []operand) map[string][]string {
	loaders := map[string][]string{}
	for _, o := range operands {
		_, name := relpath.Split(o.path)
		isLoadable := slices.Contains([]string{".star", ".bzl", ".sky", ".scl", ".json"}, path.Ext(name))
		if isLoadable && name != pipeline.ConfigName {
			loaders[o.path] = nil
		}
	}
	if len(loaders) == 0 {
		return nil
	}
	var mu sync.Mutex
	s.walk([]string{""}, true, visitor{visit: func(p *pipeline.Package) result {
		_, _ = p.Model() // one that fails has loaded files too, and is told of in its turn
		mu.Lock()
		defer mu.Unlock()
		for _, file := range p.Loaded() {
			if _, asked := loaders[file]; asked {
				loaders[file] = append(loaders[file], p.Path())
			}
		}
		return result{}
	}})
	return loaders
}
