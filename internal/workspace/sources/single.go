package sources

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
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
	return label.Ref{Name: path}.String(), nil // setup makes the root a package
}

// Manifests returns the workspace as the readers of manifests see it.
func (l *Lister) Manifests() manifest.Disk { return manifests{l} }

type manifests struct{ lister *Lister }

func (m manifests) Read(path string) []byte {
	clean, err := relpath.Clean("", path, "workspace")
	if err != nil || clean == "" {
		return nil
	}
	data, _ := m.lister.Read(clean) // whatever names the file tells that it cannot be read
	return data
}

func (m manifests) Subdirs(path string) (names []string) {
	dir, err := m.lister.top.Workspace().OpenDir(path)
	for i := 0; err == nil && i < len(dir.Entries); i++ {
		if e := &dir.Entries[i]; e.Kind == workspace.Directory && !e.Link && dir.Ignored(e) == nil {
			names = append(names, e.Name)
		}
	}
	return names
}

// ConfigSite returns the position of the package's VARIANTS.star as a whole, or of the call that declares it.
func (l *Lister) ConfigSite() *diag.Site {
	if declaration := l.top.Declaration(); declaration != nil {
		return declaration.Site
	}
	return &diag.Site{File: relpath.Join(l.top.Path, workspace.ConfigName)}
}
