package sources

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// Adapters look at single files that are in no set, such as a compiler's
// configuration. Those may lie anywhere, so the paths here are the workspace's.

// Consulted returns the paths that adapters have asked about, whether or not anything is there.
func (l *Lister) Consulted() []string { return slices.Sorted(maps.Keys(l.consulted)) }

// ExistsElsewhere reports whether a path in the workspace names anything.
func (l *Lister) ExistsElsewhere(path string) bool { return l.top.Workspace().Exists(path) }

// Read makes the lister a [model.Disk].
func (l *Lister) Read(path string) ([]byte, error) {
	file, isKnown := l.consulted[path]
	if isKnown {
		return file.data, file.err
	}
	if l.consulted == nil {
		l.consulted = map[string]contents{}
	}
	file.data, file.err = l.read(path)
	l.consulted[path] = file
	return file.data, file.err
}

type contents struct {
	data []byte
	err  error
}

func (l *Lister) read(path string) ([]byte, error) {
	if below, own := relpath.Below(l.top.Path, path); own && l.Missing(below) {
		return nil, nil
	}
	w := l.top.Workspace()
	if !w.IsFile(path) {
		return nil, nil
	}
	data, err := w.Read(path, workspace.MaxConfigSize)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return append([]byte{}, data...), nil
}

// Find makes the lister a [model.Disk].
func (l *Lister) Find(path string) (string, error) {
	if data, err := l.Read(path); data == nil {
		return "", err
	}
	for dir := path; dir != ""; {
		dir, _ = relpath.Split(dir)
		name, _ := relpath.Below(dir, path)
		if dir == l.top.Path {
			return label.OfFile(name), nil
		}
		if d, err := l.top.Workspace().OpenDir(dir); err == nil && d.IsPackage() {
			return label.Ref{Package: dir, Name: name}.String(), nil
		}
	}
	return "", fmt.Errorf("%s is in no package; add a build file beside it, with exports_files", path)
}

// ConfigSite returns the position of the package's VARIANTS.star as a whole, or of the call that declares it.
func (l *Lister) ConfigSite() *diag.Site {
	if declaration := l.top.Declaration(); declaration != nil {
		return declaration.Site
	}
	return &diag.Site{File: relpath.Join(l.top.Path, workspace.ConfigName)}
}
