package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/model/value"
)

// configurationOf returns the settings of a variant, and the constraints of its platform as far as build files state them literally.
func (p *Package) configurationOf(variant string) (settings value.Dict, constraints []string) {
	configuration := p.model.Configuration(variant)
	if configuration == nil {
		return nil, nil
	}
	for _, property := range configuration.Properties() {
		settings = settings.With(property.Name, configuration.Peek(property))
	}
	platform, _ := settings.Get("platform")
	text, isSet := platform.(value.String)
	if _, isKnown := p.platforms[text]; isSet && !isKnown {
		p.platforms[text] = p.constraintsOf(p.model.Path(), string(text), nil)
	}
	return settings, p.platforms[text]
}

// constraintsOf returns those of a platform that a package names, its own before its parent's. It is below the platforms in children.
func (p *Package) constraintsOf(from, platform string, children []label.Ref) []string {
	ref, isOwn := label.Scope{Package: from, IsOwn: p.index.workspace.Repositories().IsOwn}.Resolve(platform)
	if !isOwn || slices.Contains(children, ref) {
		return nil
	}
	rules := p.surveyOf(ref.Package).Rules
	i := slices.IndexFunc(rules, func(rule merge.Written) bool { return rule.Name == ref.Name })
	if i < 0 || rules[i].Kind != "platform" {
		return nil
	}
	attrs := rules[i].Attrs
	constraints := attrs.Texts("constraint_values")
	isOfPlatforms := func(text string) bool { return strings.HasPrefix(text, "@platforms//") }
	// Any other constraint may take the place of one of the parent's.
	own := attrs.Get("constraint_values")
	if own != nil && own.Partial || slices.ContainsFunc(constraints, func(text string) bool { return !isOfPlatforms(text) }) {
		return constraints
	}
	for _, parent := range attrs.Texts("parents") {
		constraints = append(constraints, p.constraintsOf(ref.Package, parent, append(children, ref))...)
	}
	return constraints
}
