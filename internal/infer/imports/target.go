package imports

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/value"
)

// A Target is what is known of the rule in which a file is compiled.
type Target struct {
	// Attrs are the rule's own, as far as the model gives them.
	Attrs value.Dict
	// Below holds those of the units that the rule is sure to depend on.
	Below []value.Dict
	// Settings are those of its variant's configuration, such as copt, and Constraints are those of the platform there.
	Settings    value.Dict
	Constraints []string
}

// A Platform is a system and a processor, by their names in @platforms. One that is "" may be any.
type Platform struct{ OS, CPU string }

// synonyms are the aliases in @platforms.
var synonyms = map[string]string{"osx": "macos", "arm64": "aarch64", "arm": "aarch32"}

// Platform returns what the configuration has, or else what target_compatible_with requires. A rule is compatible only where all below it are.
func (t Target) Platform() Platform {
	constraints := slices.Concat(t.Constraints, Listed(t.Attrs, "target_compatible_with"))
	for _, attrs := range t.Below {
		constraints = append(constraints, Listed(attrs, "target_compatible_with")...)
	}
	var p Platform
	for _, constraint := range constraints {
		setting, name, _ := strings.Cut(strings.TrimLeft(constraint, "@"), ":")
		name = cmp.Or(synonyms[name], name)
		switch setting {
		case "platforms//os":
			p.OS = cmp.Or(p.OS, name)
		case "platforms//cpu":
			p.CPU = cmp.Or(p.CPU, name)
		}
	}
	return p
}

// Listed returns the strings that an attribute has in every configuration: those outside its selects.
func Listed(attrs value.Dict, name string) []string {
	attr, _ := attrs.Get(name)
	var texts []string
	for _, operand := range value.Operands(attr) {
		switch operand := operand.(type) {
		case value.List:
			texts = append(texts, operand.Texts()...)
		case value.String:
			texts = append(texts, string(operand))
		}
	}
	return texts
}
