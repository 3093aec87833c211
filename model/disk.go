package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A Disk shows files to a package's adapters. Stages 1 to 3 never ask
// it, so variants and units do not depend on the tree. For infer it must
// be the one that the generator hands to gen.Config.EvaluateWith.
type Disk interface {
	// List returns the files that files stands for, without its labels, sorted by path and each once.
	List(files *Files, options Options) []File
	// Find returns what the package's build file calls a file of the workspace, or "" if there is none.
	Find(path string) (string, error)
	// Read returns what a file of the workspace holds, or nil if there is none.
	Read(path string) ([]byte, error)
}

// A File is one file of a set.
type File struct {
	// Path is as a build file writes it, and Relative is below its source directory.
	Path, Relative string
	// Set is the first that has the file.
	Set Set
}

// SetDisk hands the package its files. Without any, an adapter that lists them fails.
func (p *Package) SetDisk(disk Disk) { p.disk = disk }

// SpecialFiles returns what the generator must know of a package's files besides its sets, as of
// [Package.FinishUnits]. It is of no use to other programs, and its type may change.
func (p *Package) SpecialFiles() summary.SpecialFiles { return p.special }

// fixSpecialFiles is a step of [Package.FinishUnits].
func (p *Package) fixSpecialFiles() error {
	p.special.Each = p.takenByEach()
	generator, isGenerators := p.disk.(summary.Inferrer[*Package])
	for _, name := range slices.Sorted(maps.Keys(p.declared)) {
		t := p.declared[name]
		p.special.Declare(name, t.outs())
		for i := 0; isGenerators && i < len(t.outs()); i++ {
			generator.Declare(t.outs()[i], name, t.Site)
		}
	}
	return nil
}

// List returns the files that files stands for, without its labels. Only an adapter can ask.
func (c *Context) List(files *Files) ([]File, error) {
	if !c.pkg.adapting {
		return nil, diag.Errorf(c.pkg.here.Site(), "files can be listed only by adapters")
	}
	return c.pkg.list(files)
}

func (p *Package) list(files *Files) ([]File, error) {
	if p.disk == nil {
		return nil, diag.Errorf(files.Site, "cannot list files: the program has given this model no disk").
			Fix("In Go, set EvaluateWith in gen.Config, in place of Evaluate.")
	}
	return p.disk.List(files, p.options), nil
}

// HasDisk reports whether [Context.List] can work. Without a disk, [Context.Find] and [Context.Read] find nothing.
func (c *Context) HasDisk() bool { return c.pkg.disk != nil }

// Find returns the path or label by which a target names a file, or "" if there is no
// such file. The path starts at the package, or with "//" at the workspace's root.
func (c *Context) Find(path string) (string, error) {
	path, ok := c.inWorkspace(path)
	if !ok {
		return "", nil
	}
	return c.pkg.disk.Find(path)
}

// Read returns what a file holds, or nil if there is none. The path is as for [Context.Find].
func (c *Context) Read(path string) ([]byte, error) {
	path, ok := c.inWorkspace(path)
	if !ok {
		return nil, nil
	}
	return c.pkg.disk.Read(path)
}

// Manifests returns the workspace for the shipped adapters' readers of those, or nil without the generator's disk.
// It is of no use to other programs, and its type may change.
func (c *Context) Manifests() manifest.Disk {
	if generator, isGenerators := c.pkg.disk.(summary.Inferrer[*Package]); isGenerators {
		return generator.Manifests()
	}
	return nil
}

func (c *Context) inWorkspace(typed string) (string, bool) {
	base := c.pkg.path
	typed, fromRoot := strings.CutPrefix(typed, "//")
	if fromRoot {
		base = ""
	}
	path, err := relpath.Clean(base, typed, "workspace")
	return path, err == nil && path != "" && c.HasDisk()
}

// Warn reports something doubtful about an element, or about the adapter's subject if that is nil.
func (c *Context) Warn(about *element.Element, message, remedy string) {
	site := c.pkg.here.Site()
	about = cmp.Or(about, c.subject)
	if about != nil {
		site = about.Site()
	}
	d := diag.Warningf(site, "%s", message)
	d.Remedy = remedy
	c.pkg.warnings = append(c.pkg.warnings, d)
}

// ImportRoots returns where the names in the imports of some files start, as
// paths from the package, in the order of the sets and their directories.
func (c *Context) ImportRoots(files *Files) []string {
	var roots []string
	for _, set := range files.Sets() {
		roots = append(roots, c.pkg.ImportRoots(set)...)
	}
	return once.Each(roots)
}

// ImportRoots is [Context.ImportRoots] for one set.
func (p *Package) ImportRoots(set Set) []string {
	roots := texts(set.Element, setDirs)
	if written, isSet := set.Element.Peek(setImportRoot).(value.String); isSet {
		roots = placeholder.ForTraits(string(written), traitsOf(set.Element))
	}
	for i, root := range roots {
		if dir, fromRoot := strings.CutPrefix(root, "//"); fromRoot {
			roots[i] = relpath.Between(p.path, dir)
		}
	}
	return roots
}
