package gen

import (
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Package is one directory of the workspace. It is not safe for concurrent use.
// The paths of its files are relative to it.
type Package struct{ run *pipeline.Package }

// Path returns the package's path in the workspace, which is "" for the root.
func (p *Package) Path() string { return p.run.Path() }

// HasConfig reports whether the package has a VARIANTS.star, or one above declares it.
func (p *Package) HasConfig() bool { return p.run.HasConfig() }

// Model evaluates the package's VARIANTS.star, once. The model is nil if there
// is no such file, or if the diagnostics hold an error.
func (p *Package) Model() (*model.Package, diag.List) { return p.run.Model() }

// Check evaluates and links the package and lists its files, and returns what is
// wrong or doubtful about those. It does not merge them into the build file.
func (p *Package) Check() diag.List { return p.run.Check() }

// Sources returns the files and labels of a set, sorted as in a build file.
func (p *Package) Sources(set model.Set) []string { return p.run.Sources(set) }

// Expand returns the files and labels that a value of ctx.files stands for, in no order.
func (p *Package) Expand(files *model.Files) []string { return p.run.Lister().Files(files) }

// CreateConfig writes the package's VARIANTS.star. It never overwrites one.
func (p *Package) CreateConfig(source []byte) error { return p.run.CreateConfig(source) }

// A Verdict says whether a set holds a file, and which setting decides that.
type Verdict struct {
	Held bool
	// Reason is "" if the set has nothing to do with the file.
	Reason string
	Site   *diag.Site
}

// Why returns the verdict of a set on a file that is not [Package.Barred].
func (p *Package) Why(set model.Set, file string) Verdict {
	return Verdict(p.run.Lister().Why(set, file))
}

// Barred names the boundary or ignore rule that keeps a file out of every set of
// the package, or returns "".
func (p *Package) Barred(file string) string { return p.run.Lister().Barred(file) }

// Strays returns the files that none of sets holds, under the package's
// top-level directories that some of them draws from.
func (p *Package) Strays(sets []model.Set) []string { return p.run.Lister().Strays(sets) }

// Files returns every file that a set could hold without naming a hidden one.
func (p *Package) Files() []string { return p.run.Lister().All("") }

// Listed returns the paths in the workspace of the directories that have been
// listed for the package so far, and of the symbolic links in them. Its sources
// can change only there, or where those links lead.
func (p *Package) Listed() (dirs, links []string) { return p.run.Listed() }
