package setup

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
)

func (p *planner) holds(dir, name string) bool { return p.workspace.Exists(relpath.Join(dir, name)) }

// nearest returns the first directory, from one upwards, that holds one of some names.
func (p *planner) nearest(dir string, names ...string) (string, bool) {
	for {
		if slices.ContainsFunc(names, func(name string) bool { return p.holds(dir, name) }) {
			return dir, true
		}
		if dir == "" {
			return "", false
		}
		dir, _ = relpath.Split(dir)
	}
}

// labelOf returns the label of a file. If it is in no package, the plan makes one of the root.
func (p *planner) labelOf(file string) string {
	pkg, _ := relpath.Split(file)
	for pkg != "" && !p.isPackage(pkg) {
		pkg, _ = relpath.Split(pkg)
	}
	p.lacksRootPackage = p.lacksRootPackage || !p.isPackage(pkg)
	name, _ := relpath.Below(pkg, file)
	return "//" + pkg + ":" + name
}

func (p *planner) isPackage(path string) bool {
	d, err := p.workspace.OpenDir(path)
	return p.needs.packages[path] || err == nil && hasBuildFile(d)
}

// pathOf returns the path of a file that a label in MODULE.bazel names, if that is in the workspace.
func (p *planner) pathOf(text string) (path string, isOwn bool) {
	ref, isOwn := label.Scope{IsOwn: p.workspace.Repositories().IsOwn}.Resolve(text)
	return relpath.Join(ref.Package, ref.Name), isOwn && text != ""
}

func hasBuildFile(d *workspace.Dir) bool {
	_, exists := d.BuildFile()
	return exists
}
