package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/value"
)

// An Adapter turns a source set or a slot into targets. It is the value of
// their "adapter" property.
type Adapter interface {
	value.Value
	// Adapt declares a target named [Context.Name], and maybe more. For a source
	// set it returns nil, or a dict with a label for each output. For a
	// file of each it may declare nothing and return false, to pass over the file.
	Adapt(ctx *Context, subject *element.Element) (value.Value, error)
}

// A Target is one rule of a build file.
type Target struct {
	Kind, Name string
	// Bzl is the label of the file to load Kind from, or "" for a native rule.
	Bzl   string
	Attrs value.Dict
	Site  *diag.Site

	subject         *element.Element // the unit or slot that it was made for, if any
	file            *File            // of each
	needs           []*Target        // beyond what Attrs mention; testonly spreads along these too
	testOnlyThrough *Target
	isStandard      bool // vsgen made it, and a callback may replace it
	changes         []change
	inferred        *summary.Inferred // for a slot's own target
	impliedBy       string
	isAdapted       bool             // it is one of those for a unit, a slot or a file
	wrapper, actual *Target          // of a slot that is two targets, the other
	configuration   *element.Element // of a wrapper
}

// A Context is how an adapter, or a callback, declares targets.
type Context struct {
	pkg     *Package
	subject *element.Element // nil in a callback
	name    string           // of the subject's own target
	file    *File
	targets []*Target
	closed  bool
	last    bool               // of a callback after the adapters
	byName  map[string]*Target // all targets, for such a one
}

// Name returns the name of the target that an adapter must declare. It is the
// subject's, unless the adapter runs for each file or its target gets a [Target.Wrapper].
func (c *Context) Name() string { return c.name }

// File returns the file that the adapter of a slot with each runs for, or nil.
func (c *Context) File() *File { return c.file }

// Target declares a target. One that a callback declares takes the place of
// the default target of that name, if there is one.
func (c *Context) Target(kind, name, bzl string, attrs value.Dict) error {
	p := c.pkg
	t := &Target{Kind: kind, Name: name, Bzl: bzl, Site: p.here.Site()}
	if err := t.init(attrs); err != nil {
		return diag.From(err, t.Site)
	}
	switch {
	case c.closed:
		return diag.Errorf(t.Site, "cannot declare target %s: this ctx belongs to an adapter that has returned", name)
	case c.subject != nil:
		return c.add(t)
	}
	if holdsVariantDep(t.Attrs) {
		return noVariant(t.Site, name)
	}
	if c.last {
		return c.addLast(t)
	}
	if err := p.tree.CheckConfigurable("declare a target with the ctx of when_finalized"); err != nil {
		return err
	}
	if other := p.declared[name]; other != nil {
		return declaredTwice(t, other)
	}
	if p.declared == nil {
		p.declared = map[string]*Target{}
	}
	p.declared[name] = t
	return nil
}

// Imply declares a target that the macro of the adapter's own target declares by
// itself. It is known to every stage, but has no rule in the build file.
func (c *Context) Imply(kind, name, bzl string, attrs value.Dict) error {
	if c.subject == nil || name == c.name {
		return diag.Errorf(c.pkg.here.Site(), "target %s cannot be implied", name).Fix("Only the further targets of an adapter can.")
	}
	if err := c.Target(kind, name, bzl, attrs); err != nil {
		return err
	}
	c.targets[len(c.targets)-1].impliedBy = c.name
	return nil
}

// ImpliedBy returns the name of the target whose macro declares t, or "", and
// whether t is still as the adapter declared it.
func (t *Target) ImpliedBy() (macro string, unchanged bool) { return t.impliedBy, len(t.changes) == 0 }

func noVariant(site *diag.Site, target string) error {
	return diag.Errorf(site, "target %s has a variant_dep, but belongs to no variant", target).
		Fix("Give it in the attrs of a unit or a slot, or in an adapter.")
}

func declaredTwice(t, other *Target) error {
	return diag.Errorf(t.Site, "target %s is declared twice", t.Name).See(other.Site, "it is also declared here").Fix("Rename one of them.")
}

func (c *Context) add(t *Target) error {
	if other := c.pkg.declared[t.Name]; other != nil {
		return declaredTwice(t, other)
	}
	if t.Name != c.name {
		if clash := c.pkg.claim(t.Name, claim{what: "a target of the adapter of " + c.subject.Name(), site: t.Site}); clash != nil {
			return clash
		}
	} else if other := c.own(); other != nil {
		return declaredTwice(t, other)
	}
	c.targets = append(c.targets, t)
	return nil
}

// own returns the target that is named like the subject, or nil.
func (c *Context) own() *Target {
	if i := slices.IndexFunc(c.targets, func(t *Target) bool { return t.Name == c.name }); i >= 0 {
		return c.targets[i]
	}
	return nil
}

func (t *Target) init(attrs value.Dict) error {
	if err := checkTargetName(t.Name); err != nil {
		return err
	}
	for part := range strings.SplitSeq(t.Kind, ".") {
		if !ident.IsIdentifier(part) || t.Bzl != "" && t.Kind[0] == '_' {
			return fmt.Errorf("%q cannot be the kind of a rule: it must be a public identifier, such as cc_library", t.Kind)
		}
	}
	if t.Bzl != "" {
		if _, err := label.Parse(t.Bzl); err != nil {
			return fmt.Errorf("bzl: %w", err)
		}
	}
	var err error
	t.Attrs, err = convertAttrs(element.Scope{}, attrs)
	return err
}

// Outputs returns the dict that the adapter of s returned, running that adapter
// first if need be. Only an adapter can ask, or a callback after them.
func (c *Context) Outputs(s *SourceSet) (value.Dict, error) {
	if c.subject == nil && !c.last {
		return nil, diag.Errorf(c.pkg.here.Site(), "outputs are known only to adapters, and to when_adapted")
	}
	err := c.pkg.adaptSourceSet(s)
	return s.returned, err
}

func (p *Package) adaptSourceSet(s *SourceSet) error {
	switch s.progress {
	case adapted:
		return nil
	case adapting:
		return diag.Errorf(p.here.Site(), "the outputs of %s are not known yet: its adapter is waiting for this one", s.Name()).
			Fix("Ask only for the outputs of what ctx.uses gives.")
	}
	s.progress = adapting
	for _, used := range s.uses {
		if err := p.adaptSourceSet(used); err != nil {
			return err
		}
	}
	ctx := &Context{pkg: p, subject: s.Element, name: s.Name()}
	targets, returned, err := p.adapt(ctx, unitAdapter, func() *Target { return s.defaultTarget(p.path) })
	if err != nil {
		return err
	}
	s.targets, s.progress = targets, adapted
	for _, used := range s.uses {
		targets[0].needs = append(targets[0].needs, used.targets[0])
	}
	if err := s.acceptOutputs(returned); err != nil {
		return err
	}
	p.warnOfDroppedOutputs(s)
	return nil
}

// adapt returns the targets for the subject of ctx, its own first, and what the adapter returned.
func (p *Package) adapt(ctx *Context, adapterOf *element.Property, standard func() *Target) ([]*Target, value.Value, error) {
	e := ctx.subject
	var targets []*Target
	var returned value.Value
	if adapter, ok := e.Peek(adapterOf).(Adapter); ok {
		var err error
		if returned, err = adapter.Adapt(ctx, e); err != nil {
			return nil, nil, err
		}
		ctx.closed = true
		if ctx.file != nil && len(ctx.targets) == 0 && returned == value.Bool(false) {
			return nil, nil, nil
		}
		own := ctx.own()
		if own == nil {
			return nil, nil, diag.Errorf(e.Origin(adapterOf, nil), "the adapter %s declared no target named %s", adapter, ctx.name).
				Fix("Have it call ctx.target(kind, name = s.name, ...).")
		}
		targets = append([]*Target{own}, slices.DeleteFunc(ctx.targets, func(t *Target) bool { return t == own })...)
	} else {
		targets = []*Target{p.replaceable(standard())}
	}
	own := targets[0]
	if attrs := e.Peek(attrsOf(e)); !value.IsEmpty(attrs) {
		merged, err := value.Merge(own.Attrs, attrs)
		if err != nil {
			return nil, nil, diag.Errorf(e.Origin(attrsOf(e), nil), "the attrs of %s do not fit its target: %v", e.Name(), err).
				See(own.Site, "the target is declared here")
		}
		own.Attrs, _ = merged.(value.Dict)
	}
	for _, t := range targets {
		t.isAdapted, t.subject, t.file, t.Attrs = true, e, ctx.file, p.bindVariantDeps(t.Attrs, e)
	}
	return targets, returned, nil
}

func (s *SourceSet) acceptOutputs(returned value.Value) error {
	if returned == nil {
		return nil
	}
	site, adapter := s.Element.Origin(unitAdapter, nil), s.Element.Peek(unitAdapter)
	dict, ok := returned.(value.Dict)
	if !ok {
		return diag.Errorf(site, "the adapter %s returned a %s for %s", adapter, returned.Type(), s.Name()).
			Fix("Return None, or a dict from outputs to labels.")
	}
	for _, output := range texts(s.Element, unitOutputs) {
		v, isSupplied := dict.Get(output)
		if !isSupplied {
			continue
		}
		text, ok := v.(value.String)
		if !ok {
			return diag.Errorf(site, "the adapter %s returned no label for the output %q of %s", adapter, output, s.Name()).
				See(s.Element.Origin(unitOutputs, value.String(output)), "the output is declared here").
				Fix("Have the adapter supply it, or drop it from outputs.")
		}
		if _, err := label.Parse(string(text)); err != nil {
			return diag.Errorf(site, "the adapter %s returned a bad output %q for %s: %v", adapter, output, s.Name(), err)
		}
	}
	// An output may lead to the unit through a macro's targets, which vsgen cannot see.
	for _, t := range s.targets[1:] {
		if slices.ContainsFunc(dict, func(output value.Entry) bool { return value.Equal(value.String(":"+t.Name), output.Value) }) {
			t.needs = append(t.needs, s.targets[0])
		}
	}
	s.returned = dict
	return nil
}
