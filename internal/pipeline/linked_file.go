package pipeline

import (
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// buildFileIsLink reports whether the build file is a symbolic link.
func (p *evaluated) buildFileIsLink() bool {
	name, exists := p.dir.BuildFile()
	return exists && p.dir.Find(name).Link
}

// rival returns another package that would write the file which p's build file links to.
// Each of the two would then undo the other's work, in every run.
func (p *evaluated) rival() (path string, exists bool) {
	if !p.buildFileIsLink() {
		return "", false
	}
	in := p.dir.Workspace()
	own, ownErr := in.Resolve(p.Path())
	file, fileErr := in.Resolve(p.buildPath())
	if ownErr != nil || fileErr != nil {
		return "", false // writing would fail, and say why
	}
	if dir, _ := relpath.Split(file); dir != own && p.isWalkedBuildFile(file) {
		return dir, true
	}
	if p.model == nil {
		return "", false
	}
	first, _ := p.generator.linkedFiles.LoadOrStore(file, own)
	path, _ = first.(string)
	return path, path != own
}

// isWalkedBuildFile reports whether a run over the whole workspace takes a file for the build file of its directory.
func (p *evaluated) isWalkedBuildFile(file string) bool {
	in := p.dir.Workspace()
	dir, name := relpath.Split(file)
	if !in.IsWalked(dir) {
		return false
	}
	d, err := in.OpenDir(dir)
	if err != nil {
		return false
	}
	buildName, _ := d.BuildFile()
	return name == buildName
}

func sharedWith(rival string) error {
	return diag.Errorf(nil, "this links to a file that is also the build file of //%s", rival).
		Fix("Give each package a build file of its own. They can share a model with load.")
}
