package imports

import (
	"strings"

	"github.com/vsgen/vsgen/model/value"
)

// A Target is what is known of the rule in which a file is compiled.
type Target struct {
	// Attrs are the rule's own, as far as the model gives them.
	Attrs value.Dict
	// Below holds those of the units that the rule is sure to depend on.
	Below []value.Dict
}

// A Platform is a system and a processor, by their names in @platforms. One that is "" may be any.
type Platform struct{ OS, CPU string }

// synonyms are the aliases in @platforms.
var synonyms = map[string]string{"osx": "macos", "arm64": "aarch64", "arm": "aarch32"}

// Platform returns what target_compatible_with requires. A rule is compatible only where all below it are.
func (t Target) Platform() Platform {
	var p Platform
	for _, attrs := range append([]value.Dict{t.Attrs}, t.Below...) {
		for _, constraint := range Listed(attrs, "target_compatible_with") {
			setting, name, _ := strings.Cut(strings.TrimLeft(constraint, "@"), ":")
			if synonym, has := synonyms[name]; has {
				name = synonym
			}
			switch {
			case setting == "platforms//os" && p.OS == "":
				p.OS = name
			case setting == "platforms//cpu" && p.CPU == "":
				p.CPU = name
			}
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
