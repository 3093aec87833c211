// Package model turns a description of variants into the targets of one Bazel
// package. It is pure Go: it runs no Starlark and never touches the disk. From stage
// 4, adapters can list the package's files through the [Disk] that it was handed.
//
// A [Package] joins two halves. Its variants (see package variants) are closed:
// finalized once, then immutable. Its source sets are open and only interpret
// them: each compile unit gets one [SourceSet], configured by the rules that
// [Package.Configure] registers on the engine of package element. A [Slot] is an
// artifact built from a role projection. An [Adapter] turns a source set or a
// slot into [Target] values, which a generator writes out.
//
// A package is configured in four stages, the last three by [Package.Finish]:
//
//  1. The caller declares variants and registers rules and callbacks.
//  2. The variants are finalized, and their callbacks run.
//  3. Names are fixed, and source sets and slots come to exist. The callbacks of
//     source sets run, then those of artifacts. Elements are finished on demand.
//  4. All elements are finished. Validators run, then adapters, then the
//     callbacks that see their targets.
package model

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/internal/replay"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// The first segments of the paths of source sets and slots.
const (
	sourceSetScope = "source_sets"
	slotScope      = "slots"
)

// A Package is the model of one Bazel package. It is not safe for concurrent
// use, and is of no use after an error.
type Package struct {
	path         string
	here         diag.Locator
	builder      variants.Builder
	tree         *element.Tree
	options      Options
	disk         Disk
	inference    summary.Inference // nil unless a unit infers
	warnings     diag.List
	declarations []summary.Declaration

	view           *variants.View // from stage 2
	selectors      selectors
	naming         naming
	configurations configurations

	named       bool // stage 3 has begun
	sourceSets  []*SourceSet
	byUnit      map[variants.Unit]*SourceSet
	projections []*Projection
	slots       slots
	exported    *summary.Exports     // from stage 4
	special     summary.SpecialFiles // likewise
	subjects    map[*element.Element]subject

	finishingUnits, finishing, finished               bool
	sourcesFinalized, artifactsFinalized, whenAdapted replay.Queue[*Context]

	adapting bool // stage 4 has come to the adapters
	names    map[string]claim
	declared map[string]*Target // by callbacks
	targets  []*Target
	parts    []summary.Part // if it shares
}

// A subject is what an element of a built-in type stands for. One field is set.
type subject struct {
	sourceSet *SourceSet
	slot      *Slot
}

func (s subject) element() *element.Element {
	if s.slot != nil {
		return s.slot.Element
	}
	return s.sourceSet.Element
}

// Options are settings for the whole package.
type Options struct {
	// Glob has files written as glob() calls instead of lists.
	Glob bool
	// Visibility goes on each target that sets none.
	Visibility []string
	// Gitignore says whether to leave out of lists what the workspace's .gitignore
	// files ignore. While it is nil such files stay, with a warning.
	Gitignore *bool
	// Share builds a thing once when several variants would build the same.
	Share bool
	// ImplementationDeps puts in that attribute what a C unit infers, unless one of its headers includes it.
	ImplementationDeps bool
	// ImportedAsUnit has an import from another package lead to the unit that holds the file, and not to all of its role.
	ImportedAsUnit bool
}

// New returns an empty package. Its path is relative to the workspace. If here
// is not nil, it gives writes and errors their positions.
func New(path string, here diag.Locator) *Package {
	p := &Package{path: path, here: here, builder: variants.Builder{Here: here}, tree: element.NewTree(here)}
	// Queued first, so that the view is known to the callbacks of others. A
	// callback that is only queued cannot fail.
	_ = p.builder.WhenFinalized(p.checkReferences)
	return p
}

// Path returns the package's path in the workspace, which is "" for the root.
func (p *Package) Path() string { return p.path }

// Variants returns the builder in which to declare variants, roles and layers.
func (p *Package) Variants() *variants.Builder { return &p.builder }

// View returns the finalized variants, or nil in stage 1.
func (p *Package) View() *variants.View { return p.view }

// Elements returns the tree of source sets, slots and other elements.
func (p *Package) Elements() *element.Tree { return p.tree }

// Options returns the package's options.
func (p *Package) Options() Options { return p.options }

// SetOptions replaces the package's options.
func (p *Package) SetOptions(options Options) error {
	if err := p.tree.CheckConfigurable("set options"); err != nil {
		return err
	}
	for _, label := range options.Visibility {
		if _, err := (element.Scope{}).Label(label); err != nil {
			return diag.Errorf(p.here.Site(), "visibility: %v", err)
		}
	}
	standsAlone := func(spec string) bool { return strings.HasPrefix(spec, "//visibility:") }
	if len(options.Visibility) > 1 && slices.ContainsFunc(options.Visibility, standsAlone) {
		d := diag.Warningf(p.here.Site(), "visibility: public and private must stand alone, or older versions of Bazel refuse them").
			Fix("Drop the entries that make no difference.")
		p.warnings = append(p.warnings, d)
	}
	p.options = options
	return nil
}

// Warnings returns what is doubtful about the model, but no error.
func (p *Package) Warnings() diag.List {
	found := slices.Concat(p.warnings, p.tree.Warnings())
	if p.inference != nil {
		found = append(found, p.inference.Diagnostics()...)
	}
	return found
}

// NewElement adds a top-level element of the caller's own type.
func (p *Package) NewElement(name string, typ *element.Type, values element.Keywords) (*element.Element, error) {
	site := p.here.Site()
	switch err := ident.Check("element", name); {
	case err != nil:
		return nil, diag.From(err, site)
	case name == sourceSetScope || name == slotScope:
		return nil, diag.Errorf(site, "the name %q is reserved", name).Fix("Choose another name.")
	case typ != nil && !typ.IsView() && (typ == SourceSetType || typ.Is(SlotType)):
		return nil, diag.Errorf(site, "only vsgen creates a %s", typ.Name()).
			Fix("Source sets come from variants.variant, and slots from variant_artifacts.slot.")
	}
	e, err := p.tree.Create(element.Root{Name: name, Type: typ, Site: site})
	if err != nil {
		return nil, err
	}
	return e, p.tree.ForElement(e, &element.Rule{Phase: element.Initial, Label: call("element", name), Site: site, Keywords: values})
}

// FinishOwn lets read finish the caller's own elements, even before stage 3.
func (p *Package) FinishOwn(read func() error) error {
	if p.named {
		return read()
	}
	return p.tree.OpenDuring(read, SourceSetType, SlotType)
}

// Get returns the element at a path, finished. Before stage 3, that must be one of the caller's own.
func (p *Package) Get(path string) (e *element.Element, err error) {
	if scope, _, _ := strings.Cut(path, "."); scope == sourceSetScope || scope == slotScope {
		return p.tree.Get(path)
	}
	err = p.FinishOwn(func() error {
		e, err = p.tree.Get(path)
		return err
	})
	return e, err
}

// WhenSourcesFinalized has stage 3 call fn, or calls it at once after that.
func (p *Package) WhenSourcesFinalized(fn func(*Context) error) error {
	return p.sourcesFinalized.Add(fn)
}

// WhenArtifactsFinalized is like [Package.WhenSourcesFinalized], for the
// callbacks that run after those.
func (p *Package) WhenArtifactsFinalized(fn func(*Context) error) error {
	return p.artifactsFinalized.Add(fn)
}

// WhenAdapted has stage 4 call fn once every adapter has run, and vsgen has added its own targets.
func (p *Package) WhenAdapted(fn func(*Context) error) error { return p.whenAdapted.Add(fn) }

// FinishUnits runs stages 2 and 3, and finishes all elements. The package then has its source sets, but
// no targets. It is for a caller that needs no more than that, or that goes on with [Package.Finish].
func (p *Package) FinishUnits() error {
	if p.finishingUnits {
		return diag.Errorf(p.here.Site(), "the units of //%s are finished twice", p.path).Fix("Call FinishUnits once, and not after Finish.")
	}
	p.finishingUnits = true
	if _, err := p.builder.Finalize(); err != nil {
		return err
	}
	callbacks := &Context{pkg: p}
	return inOrder(
		p.createSourceSets,
		p.createSlots,
		p.createConfigurations,
		func() error { p.tree.Open(); return p.sourcesFinalized.Fire(callbacks) },
		func() error { return p.artifactsFinalized.Fire(callbacks) },
		p.tree.Close,
		p.checkConfigurations,
		p.fixExports,
		p.fixSpecialFiles,
	)
}

// Finish runs stages 2 to 4, after which the package has its [Package.Targets].
// It must be called once.
func (p *Package) Finish() error {
	if p.finishing || p.finishingUnits && p.exported == nil {
		return diag.Errorf(p.here.Site(), "Finish was called twice on //%s", p.path).Fix("Call it once, after all else.")
	}
	p.finishing = true
	steps := []func() error{p.linkUses, p.assemble}
	if !p.finishingUnits {
		steps = slices.Insert(steps, 0, p.FinishUnits)
	}
	if err := inOrder(steps...); err != nil {
		return err
	}
	p.finished = true
	return nil
}

func inOrder(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// Finished reports whether [Package.Finish] has succeeded.
func (p *Package) Finished() bool { return p.finished }

// checkReferences checks the names in the calls of stage 1, all together.
func (p *Package) checkReferences(view *variants.View) error {
	p.view = view
	var found diag.List
	for _, s := range p.selectors.all {
		found = append(found, diag.From(s.check(view), s.rule.Site)...)
	}
	for _, s := range p.slots.pending {
		found = append(found, diag.From(s.check(view), s.site)...)
	}
	for _, c := range p.configurations.calls {
		found = append(found, diag.From(c.check(view), c.site)...)
	}
	return found.Err()
}

// call spells a call for a rule's label, as in `unit("browser", "main")`.
func call(function string, args ...string) string {
	list := value.Strings(args...).String()
	return function + "(" + list[1:len(list)-1] + ")"
}
