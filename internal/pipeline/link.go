package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/internal/link/share"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// linked is a package's targets as they are to be written.
type linked struct {
	link.Result
	targets  []*model.Target
	replaced map[string]*model.Target // by aliases
	found    diag.List
}

// link links a package whose model has no error, once.
func (p *Package) link() *linked {
	if p.linked != nil {
		return p.linked
	}
	own := p.Summary()
	for _, t := range own.Targets {
		p.declare(t.Name, t.Site, t.Outs)
		for _, out := range t.Outs {
			p.labels.Declare(t.Name, out)
		}
	}
	if p.Infers() {
		p.generator.linker.Offer(own) // so that its files are never read again
	}
	if p.beforeLink != nil {
		p.beforeLink()
	}
	l := &linked{targets: p.model.Targets(), replaced: map[string]*model.Target{}}
	l.Result, l.found = p.generator.linker.Link(own, p.lister)
	for i, t := range l.targets {
		t = withInferred(t, l.Inferred[t.Name])
		l.targets[i] = t
		if _, marked := l.TestOnlyThrough[t.Name]; marked {
			changed := *t
			changed.Attrs = t.Attrs.With("testonly", value.Bool(true))
			l.targets[i] = &changed
		}
		if actual, shared := l.Shared[t.Name]; shared {
			l.replaced[t.Name], l.targets[i] = l.targets[i], share.Alias(l.targets[i], actual)
		}
	}
	p.generator.inference.Done(p.Path())
	p.linked = l
	return l
}

// Targets returns the generated targets of a package whose model has no error, as linking leaves them.
func (p *Package) Targets() []*model.Target { return slices.Clone(p.link().targets) }

// Linked returns what linking has found out about those targets.
func (p *Package) Linked() link.Result { return p.link().Result }

// Apart says what keeps the targets of a unit or slot from being those of each
// earlier variant that has its own.
func (p *Package) Apart(name string) []link.Difference {
	return p.generator.linker.Apart(p.Summary(), name)
}

// Written returns the rules of the build file as it is after a run, whoever wrote
// them. If the merge has a conflict, it returns those of a new file.
func (p *Package) Written() []merge.Written {
	rules, _ := p.render()
	text, found := p.buildFile().Merge(rules)
	if found.Err() != nil {
		rules, _ = p.render()
		text, _ = p.newBuildFile(nil).Merge(rules)
	}
	return p.newBuildFile(text).AsItStands().Rules
}
