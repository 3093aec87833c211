package pipeline

import (
	"bytes"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/workspace"
)

// buildPath returns the path in the workspace of the build file, which may not exist yet.
func (p *Package) buildPath() string {
	name, _ := p.dir.BuildFile()
	return relpath.Join(p.Path(), name)
}

// buildFile reads the build file, once. One that is missing is empty, and so is
// one that cannot be read, for which buildErr is set.
func (p *Package) buildFile() *merge.File {
	if p.build != nil {
		return p.build
	}
	var text []byte
	if _, exists := p.dir.BuildFile(); exists {
		text, p.buildErr = p.dir.Workspace().Read(p.buildPath(), workspace.MaxBuildSize)
	}
	p.build = p.newBuildFile(text)
	return p.build
}

func (p *Package) newBuildFile(text []byte) *merge.File {
	return merge.New(text, merge.Options{Path: p.buildPath(), Labels: p.labels, Force: p.generator.config.Force, Deleted: p.lister.Missing})
}

// survey returns what people have written in the build file.
func (p *Package) survey() *merge.Survey {
	if p.surveyed == nil {
		p.surveyed = p.buildFile().Survey()
		// With -build_file_name, Bazel may read another file than vsgen writes.
		name, _ := p.dir.BuildFile()
		readsAnother := p.dir.IsBazelPackage() && !workspace.IsStandardName(name)
		p.surveyed.Opaque = p.surveyed.Opaque || p.buildErr != nil || readsAnother
	}
	return p.surveyed
}

// isLeftover reports whether d is a package only by a build file that is empty,
// or will be once its generated rules are gone.
func (g *Generator) isLeftover(d *workspace.Dir) bool {
	if _, exists := d.BuildFile(); !exists || d.HasConfig() {
		return false
	}
	p := g.newPackage(d)
	text, _ := p.buildFile().Merge(nil)
	return p.buildErr == nil && isBlank(text)
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
