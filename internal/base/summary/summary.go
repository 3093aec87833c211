// Package summary is how one package looks to the others: its variants, and its
// targets with what each depends on and who may depend on it.
//
// A summary is small plain data. It keeps no model or listing in memory, and
// nothing in it depends on another package. The model makes the generated part,
// the hand-written part of the build file is laid over that, and from then on
// it is immutable. Package link is what reads summaries.
package summary

import (
	"crypto/sha256"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
)

// A Package is the summary of one directory.
type Package struct {
	Path string
	// Exports is what a variant_dep can ask for. If it is nil, NoExports says why.
	Exports   *Exports
	NoExports diag.List
	Targets   []Target
	// Parts is set if the package shares what is the same.
	Parts []Part
	// UsesPrivateDeps says that all private imports go to [PrivateDeps].
	UsesPrivateDeps bool
	// Absent says that the directory is no package at all.
	Absent bool
	// Opaque says that there may be targets which only Bazel can tell, such as a macro's.
	Opaque bool

	// byName holds the index of each target, also by the names of its outputs. It is nil while there are few.
	byName map[string]int
}

// WithoutDeps returns a copy of a complete summary with all but the dependencies, in which [Package.Find] is quick.
func (p *Package) WithoutDeps() *Package {
	s := *p
	s.Targets = slices.Clone(p.Targets)
	for i := range s.Targets {
		s.Targets[i].Deps = nil
	}
	const few = 16
	if len(s.Targets) > few || slices.ContainsFunc(s.Targets, func(t Target) bool { return t.Outs != nil }) {
		s.byName = s.Names()
	}
	return &s
}

// Public returns what other packages can see of a complete summary. That stays the same through most edits.
func (p *Package) Public() *Package {
	s := p.WithoutDeps()
	for i := range s.Targets {
		s.Targets[i].Shape = nil
	}
	return s
}

// Names returns the index of each target, by its name and by those of its outputs.
func (p *Package) Names() map[string]int {
	byName := make(map[string]int, len(p.Targets))
	for i, t := range p.Targets {
		for _, out := range t.Outs {
			if _, isTaken := byName[out]; !isTaken {
				byName[out] = i
			}
		}
		byName[t.Name] = i
	}
	return byName
}

// Index returns the place of the target that has a name or declares it, or -1. The package must be from [Package.WithoutDeps].
func (p *Package) Index(name string) int {
	if i, isKnown := p.byName[name]; isKnown {
		return i
	}
	for i := len(p.Targets) - 1; i >= 0 && p.byName == nil; i-- {
		if p.Targets[i].Name == name {
			return i
		}
	}
	return -1
}

// Find returns the target at [Package.Index], or nil.
func (p *Package) Find(name string) *Target {
	if i := p.Index(name); i >= 0 {
		return &p.Targets[i]
	}
	return nil
}

// A Target is a generated or hand-written rule.
type Target struct {
	Name, Kind string
	// Bzl is the file that Kind is loaded from, or "".
	Bzl string
	// Loads are the files of its symbols.
	Loads []string
	Site  *diag.Site
	Deps  []Dep
	// Outs are the files that the rule declares.
	Outs []string
	// Subject names the unit or slot that the rule was made for, if any.
	Subject string
	// Generated says that vsgen writes the rule.
	Generated bool
	// TestOnly goes by the rule's own text. Fixed says that vsgen cannot change that.
	TestOnly, Fixed bool
	// DeniesTestOnly says that the rule sets testonly = False.
	DeniesTestOnly bool
	Visibility     Visibility
	// Group is set for a package_group whose text is literal.
	Group *PackageGroup
	// Shape is set if the package shares.
	Shape []AttrShape
}

// A Dep is something that a target names. One of Label, Variant and Open is set.
type Dep struct {
	// Label is as written, so it may be a bare name, which may be a file's.
	Label   string
	Variant *VariantDep
	// Open numbers, from 1, a group of imports that lead out of the package. Its [Inference] knows them.
	Open int32
	// Import is the name of the import that it was inferred from, if any, and stands at Site.
	Import string
	// IsPrivate says that no file which the target's users see has such an import.
	IsPrivate bool
	// IsTestOnly says that it is known to be, though it is in another repository.
	IsTestOnly bool
	// Attr is the attribute that it stands in, or "" if it is only implied.
	Attr string
	Site *diag.Site
	// Sure says that Bazel takes it for a dependency, and Conditional that it
	// stands in a branch of a select.
	Sure, Conditional bool
	// Inert says that it is no dependency at all, but bears on which targets are the same.
	Inert bool
	// Place tells apart the lists and strings of one attribute. The order within one place means nothing.
	Place int32
	// ByHand says that a person wrote it in the build file.
	ByHand bool
}

// A Part is the targets that are built for one variant from one thing, such as a
// unit. Parts of one family can be the same, and then one is built for all.
type Part struct {
	Family, Variant string
	// Targets are indexes, the chief target's first.
	Targets []int
	// Grouping says that the part builds nothing, so it stays as it is even if it is the same.
	Grouping bool
	// Apart, if set, says why the part is the same as no other.
	Apart string
}

// An AttrShape is a digest of what an attribute says besides its dependencies.
type AttrShape struct {
	Name   string
	Digest [sha256.Size]byte
}

// IsTestKind reports whether Bazel takes a rule of some kind for a test, or a suite of them.
func IsTestKind(kind string) bool { return strings.HasSuffix(kind, "_test") || kind == "test_suite" }

// IsWellKnown reports whether t is built into Bazel, once was, or is vsgen's own.
// Any other may be a macro, which can do anything with its arguments.
func (t *Target) IsWellKnown() bool {
	repository, _, _ := strings.Cut(t.Bzl, "//")
	switch repository {
	case "":
		return t.Bzl == ""
	case "@rules_cc", "@rules_java", "@rules_python", "@rules_shell", "@vsgen":
		family, _, _ := strings.Cut(t.Kind, "_")
		return slices.Contains([]string{"cc", "java", "py", "sh", "vs", "vsgen"}, family)
	}
	return false
}

// DepOf returns the dependency that a string of an attribute makes, if it may make one.
func DepOf(attr, text string) (Dep, bool) {
	reading := label.ReadingOf(attr)
	dep := Dep{Label: text, Attr: attr, Sure: reading == label.Labels}
	return dep, dep.Sure || reading == label.Unknown && label.Is(text)
}

// IsTestProgram reports whether t is a test, and no suite of them.
func (t *Target) IsTestProgram() bool { return t.Kind != "test_suite" && IsTestKind(t.Kind) }

// Fills reports whether t is sure to have a dependency in an attribute. Open imports may come to nothing.
func (t *Target) Fills(attr string) bool {
	return slices.ContainsFunc(t.Deps, func(dep Dep) bool { return dep.Attr == attr && !dep.Inert && dep.Open == 0 })
}
