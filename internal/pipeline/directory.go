package pipeline

import (
	"bytes"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model/diag"
)

// A directory is one of the workspace, with its build file. It lists its files as they are
// asked for, so it is for one goroutine at a time. Their paths are relative to it.
type directory struct {
	generator *Generator
	dir       *workspace.Dir
	lister    *sources.Lister
	labels    *distinct.Package
	// build is empty if there is no build file, and if that cannot be read, which buildErr then says.
	build    *merge.File
	buildErr error
}

func (g *Generator) openDir(w *workspace.Workspace, path string) (*directory, error) {
	dir, err := w.OpenDir(path)
	if err != nil {
		return nil, err
	}
	return g.newDirectory(dir), nil
}

func (g *Generator) newDirectory(dir *workspace.Dir) *directory {
	d := &directory{generator: g, dir: dir, lister: sources.NewLister(dir)}
	d.lister.IsLeftover = g.isLeftover
	d.labels = &distinct.Package{
		Scope:  g.scopeOf(dir.Path),
		IsFile: d.lister.IsFile,
		Files:  func() []string { return sources.NewLister(dir).All("") },
	}
	d.readBuildFile()
	return d
}

func (g *Generator) scopeOf(path string) label.Scope {
	return label.Scope{Package: path, IsOwn: g.workspace.Repositories().IsOwn}
}

// Path returns the package's path in the workspace, which is "" for the root.
func (d *directory) Path() string { return d.dir.Path }

// HasConfig reports whether the package has a VARIANTS.star, or one above declares it.
func (d *directory) HasConfig() bool {
	return d.dir.HasConfig() || d.generator.config.Drafts[d.Path()] != "" || d.Declaration() != nil
}

// Declaration returns the one that gives the package its model, or nil.
func (d *directory) Declaration() *summary.Declaration {
	declaration := d.dir.Declaration()
	if declaration == nil || d.generator.config.Drafts[d.Path()] != "" || declaration.Broken != nil && !d.Mentions(marker.Tag) {
		return nil
	}
	return declaration
}

// IsPackage reports whether the directory has a VARIANTS.star or a build file.
func (d *directory) IsPackage() bool { return d.dir.IsPackage() }

// IsManaged reports whether vsgen has anything to write there, or to take away.
func (d *directory) IsManaged() bool { return d.HasConfig() || d.Mentions(marker.Tag) }

// Mentions reports whether the build file holds some text.
func (d *directory) Mentions(text string) bool { return bytes.Contains(d.build.Text(), []byte(text)) }

// isVisited reports whether a walk has anything to do in the directory.
func (d *directory) isVisited() bool {
	_, exists := d.dir.BuildFile()
	return exists || d.HasConfig()
}

func (d *directory) isNestedWorkspace() bool { return d.Path() != "" && d.dir.IsWorkspace() }

func (d *directory) configSite() *diag.Site { return d.lister.ConfigSite() }

// buildPath returns the path in the workspace of the build file, which may not exist yet.
func (d *directory) buildPath() string {
	name, _ := d.dir.BuildFile()
	return relpath.Join(d.Path(), name)
}

func (d *directory) readBuildFile() {
	var text []byte
	if _, exists := d.dir.BuildFile(); exists && !d.isNestedWorkspace() {
		text, d.buildErr = d.dir.Workspace().Read(d.buildPath(), workspace.MaxBuildSize)
	}
	d.build = d.newBuildFile(text)
}

func (d *directory) newBuildFile(text []byte) *merge.File {
	config := d.generator.config
	return merge.New(text, merge.Options{Path: d.buildPath(), Labels: d.labels, Force: config.Force, Adopt: config.Adopt, Deleted: d.lister.Missing})
}

// surveyBuildFile returns what people have written in the build file, and keeps the outputs of their rules from being taken for sources.
func (d *directory) surveyBuildFile() *merge.Survey {
	survey := d.build.Survey()
	// With -build_file_name, Bazel may read another file than vsgen writes.
	name, _ := d.dir.BuildFile()
	readsAnother := d.dir.IsBazelPackage() && !workspace.IsStandardName(name)
	survey.Opaque = survey.Opaque || d.buildErr != nil || readsAnother
	for _, written := range survey.Rules {
		if written.Stays() {
			d.declare(written.Name, written.Site, written.Outs())
		}
	}
	return survey
}

// surveyOf returns what people have written in the build file of any package, which may not exist.
func (d *directory) surveyOf(path string) *merge.Survey {
	other, err := d.generator.openDir(d.dir.Workspace(), path)
	if err != nil {
		return &merge.Survey{}
	}
	return other.build.Survey()
}

func (d *directory) declare(rule string, site *diag.Site, outs []string) {
	for _, out := range outs {
		d.lister.Declare(out, rule, site)
	}
}

// isLeftover reports whether dir is a package only by a build file that is empty,
// or will be once its generated rules are gone.
func (g *Generator) isLeftover(dir *workspace.Dir) bool {
	if _, exists := dir.BuildFile(); !exists || dir.HasConfig() || dir.Declaration() != nil {
		return false
	}
	d := g.newDirectory(dir)
	text, _ := d.build.Merge(nil)
	return d.buildErr == nil && isBlank(text)
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
