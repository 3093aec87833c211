package render

import (
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/value"
)

// Adapters call a ruleset by the name of its module, as in @rules_cc. A build file must use
// the apparent name instead, which is the repo_name in MODULE.bazel if that gives one.

// apparent returns a label, or a text with $(location ...), with the apparent names.
func (r *renderer) apparent(text string) string {
	if r.renaming == nil {
		return text
	}
	return label.MapLocations(r.renaming.ApparentLabel(text), r.renaming.ApparentLabel)
}

// withApparentNames applies apparent to the strings in v. It leaves files and deps, which are no strings yet.
func (r *renderer) withApparentNames(v value.Value) value.Value {
	if r.renaming == nil {
		return v
	}
	renamed, _ := value.Map(v, func(leaf value.Value) (value.Value, error) {
		if text, isString := leaf.(value.String); isString {
			return value.String(r.apparent(string(text))), nil
		}
		return leaf, nil
	})
	return renamed
}
