package model

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A slot with a configuration or a working_dir is two targets. The adapter declares the actual
// one, under another name. A wrapper has the slot's name, and builds and starts that one.

// Wrapper returns the target that builds t in its variant's configuration, or nil.
func (t *Target) Wrapper() *Target { return t.wrapper }

// Actual returns the target that t is the [Target.Wrapper] of, or nil.
func (t *Target) Actual() *Target { return t.actual }

func (p *Package) isWrapped(slot *Slot) bool {
	return p.Configuration(slot.Projection.Variant) != nil || slot.Element.Peek(slotWorkingDir) != nil
}

// adaptSlot returns the targets for a slot, or for one of its files: first the one called name, and then any actual one.
func (p *Package) adaptSlot(slot *Slot, name string, file *File) ([]*Target, error) {
	ctx := &Context{pkg: p, subject: slot.Element, name: name, file: file}
	if p.isWrapped(slot) {
		ctx.name += summary.ActualSuffix
	}
	targets, _, err := p.adapt(ctx, slotAdapter, slot.defaultTarget)
	if err != nil || len(targets) == 0 {
		return nil, err
	}
	actual := targets[0]
	actual.Name, actual.needs = ctx.name, ownTargets(slot.Projection.SourceSets)
	p.inferFor(actual, slot, file)
	if !p.isWrapped(slot) {
		return targets, nil
	}
	if other := p.declared[name]; other != nil {
		return nil, declaredTwice(actual, other)
	}
	if clash := p.claim(actual.Name, claim{what: "the actual target of " + name, site: actual.Site}); clash != nil {
		return nil, clash
	}
	actual.wrapper, err = p.wrap(slot, name, actual)
	return slices.Insert(targets, 0, actual.wrapper), err
}

func (p *Package) wrap(slot *Slot, name string, actual *Target) (*Target, error) {
	configuration, workingDir := p.Configuration(slot.Projection.Variant), slot.Element.Peek(slotWorkingDir)
	t := newWrapper(name, configuration, slot.spec.site)
	t.subject, t.file, t.actual = actual.subject, actual.file, actual
	t.Attrs = t.Attrs.With("actual", value.String(":"+actual.Name))
	switch {
	case actual.IsTest() && actual.Kind != "test_suite":
		t.Kind += "_test"
	case strings.HasSuffix(actual.Kind, "_binary"):
		t.Kind += "_binary"
	case workingDir != nil:
		site := slot.Element.Origin(slotWorkingDir, nil)
		return nil, diag.Errorf(site, "slot %q has a working_dir, but its %s is no test or program", slot.Declared, actual.Kind).
			Fix("Drop it. vsgen takes a rule for one of those if its name ends in _test or _binary.")
	default:
		return t, nil
	}
	t.Attrs = t.Attrs.With("working_dir", workingDir)
	if configuration == nil {
		return t, nil
	}
	isScript := actual.Kind == "vs_command_test" // which is for this machine, whatever its command starts
	if runner, command := cutRunner(runUnderOf(configuration)); !isScript && (runner != "" || command != "") {
		t.Attrs = t.Attrs.With("runner", nonEmpty(runner)).With("run_under", nonEmpty(command))
	}
	if t.IsTest() && onlyBuildsTests(configuration) {
		t.Attrs = t.Attrs.With("build_only", value.Bool(true))
	}
	return t, nil
}

func nonEmpty(text string) value.Value {
	if text == "" {
		return nil
	}
	return value.String(text)
}

// newWrapper returns one that has the settings of a configuration, which may be nil.
func newWrapper(name string, configuration *element.Element, site *diag.Site) *Target {
	t := &Target{Kind: summary.WrapperKind, Name: name, Bzl: "@vsgen//rules:configured.bzl", Site: site, configuration: configuration}
	if configuration == nil {
		return t
	}
	for _, property := range configuration.Properties() {
		if !property.Identity && property != configurationRunUnder && property != configurationTests {
			t.Attrs = t.Attrs.With(property.Name, configuration.Peek(property))
		}
	}
	return t
}

// addUnwrappedUnits has a variant's configuration build the units that none of its slots does.
func (p *Package) addUnwrappedUnits(variant string) error {
	slots := p.slots.byVariant[variant]
	var units []*SourceSet
	for _, unit := range p.view.UnitsOf(variant) {
		s := p.SourceSet(unit)
		builds := func(slot *Slot) bool {
			return slices.Contains(slot.Projection.SourceSets, s) && slot.BuildsFrom(s) && !slot.isIdle && !slot.target.isManual()
		}
		if !slices.ContainsFunc(slots, builds) && !s.targets[0].isManual() {
			units = append(units, s)
		}
	}
	if len(units) == 0 {
		return nil
	}
	configuration, name := p.Configuration(variant), variant
	if len(slots) > 0 {
		name += "_units"
	}
	if clash := p.claim(name, claim{what: "the target that builds variant " + variant, site: configuration.Site()}); clash != nil {
		return clash
	}
	t := newWrapper(name, configuration, configuration.Site())
	t.Attrs = t.Attrs.With("srcs", value.Strings(labelsOf(units)...))
	p.add(summary.Part{Family: "units", Variant: variant, Grouping: true}, p.replaceable(t))
	return nil
}

// The attributes that Bazel takes from the target that it runs. The second bear on the actual one too.
var (
	movedToWrapper  = []string{"args", "flaky", "local", "shard_count", "size", "timeout"}
	copiedToWrapper = []string{"deprecation", "exec_properties", "tags", "testonly", "toolchains", "visibility"}
)

// finishWrappers comes after the callbacks, which configure a slot as if it were one target.
func (p *Package) finishWrappers() error {
	for _, t := range p.targets {
		if t.actual != nil {
			t.takeFromActual(p.path)
		}
	}
	for _, t := range p.unwrapped() {
		if t.isManual() {
			continue
		}
		merged, err := value.Merge(unshared(t.Attrs), value.Dict{{Key: "tags", Value: value.Strings("manual")}})
		if err != nil {
			return diag.Errorf(t.Site, "cannot tag %s as manual, which its configuration needs: %v", t.Name, err)
		}
		t.Attrs, _ = merged.(value.Dict)
	}
	return nil
}

func (t *Target) takeFromActual(pkg string) {
	actual, moved := t.actual, movedToWrapper
	if dir, _ := t.Attrs.Get("working_dir"); dir != nil {
		text, _ := dir.(value.String)
		actual.leadLocationsFrom(path.Join(pkg, string(text)))
	}
	if t.Kind == summary.WrapperKind {
		moved = nil
	} else if strings.HasPrefix(actual.Kind, "sh_") { // which Bazel 7 may have built in, and then does not pass these on
		moved = append([]string{"env", "env_inherit"}, moved...)
	}
	isBuildOnly, _ := t.Attrs.Get("build_only")
	var located []string
	for _, attr := range actual.Attrs {
		switch {
		case slices.Contains(copiedToWrapper, attr.Key):
			t.Attrs = t.Attrs.With(attr.Key, attr.Value)
		case slices.Contains(moved, attr.Key) && isBuildOnly == nil:
			t.Attrs, actual.Attrs = t.Attrs.With(attr.Key, attr.Value), actual.Attrs.Without(attr.Key)
			located = append(located, locatedIn(attr.Value)...)
		}
	}
	if located != nil {
		t.Attrs = t.Attrs.With("data", value.Strings(once.Each(located)...))
	}
}

// locatedIn returns the labels in each $(location ...) and its like.
func locatedIn(v value.Value) (labels []string) {
	value.Walk(v, func(leaf value.Value) {
		text, _ := leaf.(value.String)
		label.MapLocations(string(text), func(located string) string {
			labels = append(labels, located)
			return located
		})
	})
	return labels
}

// leadLocationsFrom has the paths in args and env, which Bazel gives from the root of the runfiles, start at a directory.
func (t *Target) leadLocationsFrom(dir string) {
	if relpath.Display(dir) == "." {
		return
	}
	up := strings.Repeat("../", strings.Count(dir, "/")+1)
	replacer := strings.NewReplacer("$$", "$$", "$(rootpath ", up+"$(rootpath ", "$(location ", up+"$(location ")
	for _, name := range []string{"args", "env"} {
		if v, _ := t.Attrs.Get(name); v != nil {
			v, _ = value.Map(v, func(leaf value.Value) (value.Value, error) {
				if text, isString := leaf.(value.String); isString {
					return value.String(replacer.Replace(string(text))), nil
				}
				return leaf, nil
			})
			t.Attrs = t.Attrs.With(name, v)
		}
	}
}

// unwrapped returns the targets that //... must reach only through a wrapper. With configurations, those are all that
// adapters have declared, and the groups, aliases and libraries that stand for those.
func (p *Package) unwrapped() []*Target {
	if p.configurations.byVariant == nil {
		return slices.DeleteFunc(p.Targets(), func(t *Target) bool { return t.wrapper == nil })
	}
	var found []*Target
	dependents := map[string][]*Target{}
	for _, t := range p.targets {
		switch {
		case t.isWrapper():
		case t.isAdapted:
			found = append(found, t)
		case t.Kind == "alias" || t.Kind == "filegroup" || strings.HasSuffix(t.Kind, "_library"):
			for _, dep := range t.deps() {
				dependents[p.keyOf(dep.Label)] = append(dependents[p.keyOf(dep.Label)], t)
			}
		}
	}
	for i := 0; i < len(found); i++ { // the loop adds to found
		found = append(found, dependents[found[i].Name]...)
		delete(dependents, found[i].Name)
	}
	return found
}

func (t *Target) isWrapper() bool { return t.actual != nil || t.configuration != nil }

func (t *Target) isManual() bool {
	tags, _ := t.Attrs.Get("tags")
	list, _ := tags.(value.List)
	return slices.Contains(list.Texts(), "manual")
}

// settingAt returns the call of variant_artifacts.configuration that gave a wrapper a label in an attribute, or nil.
func (t *Target) settingAt(attr string) *diag.Site {
	property := map[string]*element.Property{summary.PlatformAttr: configurationPlatform, "runner": configurationRunUnder}[attr]
	if property == nil || t.configuration == nil {
		return nil
	}
	return t.configuration.Origin(property, nil)
}
