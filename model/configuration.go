package model

import (
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// A configuration is the settings with which Bazel builds a variant, and all that it depends on.
// Once a package names any, each of its variants has one: an element, which merges the calls for its traits.

// configurationScope is the first segment of the path of such an element.
const configurationScope = "configurations"

var (
	flagsSpec = element.Spec{Kind: element.List, Of: &element.Spec{Kind: element.String}}

	configurationType = builtin(element.Definition{Name: "Configuration", Final: true, Properties: []element.Property{
		{Name: "variant", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "platform", Spec: element.Spec{Kind: element.String, Convert: convertPlatform}},
		{Name: "compilation_mode", Spec: element.Spec{Kind: element.String, Values: value.Strings("fastbuild", "dbg", "opt")}},
		{Name: "copt", Spec: flagsSpec},
		{Name: "conlyopt", Spec: flagsSpec},
		{Name: "cxxopt", Spec: flagsSpec},
		{Name: "linkopt", Spec: flagsSpec},
		{Name: "features", Spec: flagsSpec},
		{Name: "run_under", Spec: element.Spec{Kind: element.String, Convert: convertRunUnder}},
		{Name: "tests", Spec: element.Spec{Kind: element.String, Values: value.Strings("run", "build")}},
	}})

	configurationPlatform                     = of(configurationType, "platform")
	configurationRunUnder, configurationTests = of(configurationType, "run_under"), of(configurationType, "tests")
)

type configurations struct {
	calls     []configurationCall
	byTrait   map[string]*element.Group
	byVariant map[string]*element.Element // from stage 3
}

type configurationCall struct {
	trait string
	site  *diag.Site
}

func (c *configurations) group(trait string) *element.Group {
	if c.byTrait == nil {
		c.byTrait = map[string]*element.Group{}
	}
	if c.byTrait[trait] == nil {
		c.byTrait[trait] = &element.Group{}
	}
	return c.byTrait[trait]
}

// AddConfiguration gives settings to a variant, or to all with a trait. The keywords are those of variant_artifacts.configuration.
func (p *Package) AddConfiguration(trait string, keywords value.Dict) error {
	c := configurationCall{trait, p.here.Site()}
	p.configurations.calls = append(p.configurations.calls, c)
	err := p.tree.CheckConfigurable("add a configuration")
	if err == nil && p.view != nil {
		err = c.check(p.view)
	}
	if err == nil && p.named {
		err = p.createConfigurations()
	}
	if err != nil {
		return diag.From(err, c.site)
	}
	rule := &element.Rule{Phase: element.VariantSelector, Label: call("configuration", trait), Site: c.site}
	rule.Keywords.Values = keywords
	return p.tree.ForGroup(p.configurations.group(trait), rule)
}

func (c configurationCall) check(view *variants.View) error { return view.CheckTrait(c.trait) }

func (p *Package) createConfigurations() error {
	c := &p.configurations
	if len(c.calls) == 0 || c.byVariant != nil {
		return nil
	}
	c.byVariant = map[string]*element.Element{}
	for _, variant := range p.view.Variants() {
		root := element.Root{Scope: configurationScope, Name: variant, Type: configurationType, Site: c.calls[0].site}
		root.Identity = value.Dict{{Key: "variant", Value: value.String(variant)}}
		for _, trait := range p.view.Traits(variant) {
			root.Broader = append(root.Broader, c.group(trait))
		}
		var err error
		if c.byVariant[variant], err = p.tree.Create(root); err != nil {
			return err
		}
	}
	return nil
}

// Configuration returns the element that holds a variant's settings, from stage 3. It is nil in a package that gives none to any.
func (p *Package) Configuration(variant string) *element.Element {
	return p.configurations.byVariant[variant]
}

func (p *Package) checkConfigurations() error {
	for _, variant := range p.view.Variants() {
		if c := p.Configuration(variant); c != nil && onlyBuildsTests(c) && runUnderOf(c) != "" {
			const format = `variant %s has run_under, which says that it can run here, and tests = "build"`
			return diag.Errorf(c.Origin(configurationRunUnder, nil), format, variant).See(c.Origin(configurationTests, nil), "tests is set here").
				Fix(`Drop one, or take it back for this variant with run_under = "" or tests = "run".`)
		}
	}
	return nil
}

func onlyBuildsTests(c *element.Element) bool {
	return c.Peek(configurationTests) == value.String("build")
}

func runUnderOf(c *element.Element) string {
	command, _ := c.Peek(configurationRunUnder).(value.String)
	return string(command)
}

func convertPlatform(scope element.Scope, v value.Value) (value.Value, error) {
	text, _ := v.(value.String)
	switch {
	case !label.Is(string(text)):
		return nil, fmt.Errorf(`%s is not a label; name a platform target, such as "//platforms:arm64"`, text)
	case strings.HasPrefix(string(text), "@platforms//cpu"), strings.HasPrefix(string(text), "@platforms//os"):
		return nil, fmt.Errorf("%s is a constraint, not a platform; declare a platform with it among its constraint_values", text)
	}
	return scope.Label(string(text))
}

// convertRunUnder checks the first word, if that is a label.
func convertRunUnder(scope element.Scope, v value.Value) (value.Value, error) {
	text, _ := v.(value.String)
	runner, arguments := cutRunner(strings.TrimSpace(string(text)))
	if runner == "" {
		return value.String(arguments), nil
	}
	expanded, err := scope.Label(runner)
	text, _ = expanded.(value.String)
	return value.String(strings.TrimSpace(string(text) + " " + arguments)), err
}

// cutRunner returns the label with which a command starts, or "", and the rest.
func cutRunner(command string) (runner, rest string) {
	if !label.Is(command) {
		return "", command
	}
	runner, rest, _ = strings.Cut(command, " ")
	return runner, rest
}
