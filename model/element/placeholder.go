package element

import (
	"fmt"

	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/model/value"
)

// Expand replaces {variant} and {layer} in a path or label, and {Variant} and
// {Layer}, with the identity of the element's root. Without an element, it leaves them.
func (s Scope) Expand(text string) (string, error) {
	if s.Element == nil {
		return text, nil
	}
	root := s.Element.root
	for _, word := range [...]placeholder.Word{placeholder.Variant, placeholder.Layer} {
		spelling := word.In(text)
		if spelling == "" {
			continue
		}
		identity, _ := root.identity.Get(word.Name)
		name, ok := identity.(value.String)
		if !ok {
			return "", fmt.Errorf("%s in %q stands for nothing: %s has no %s", spelling, text, root.path, word.Name)
		}
		text = word.Fill(text, string(name))
	}
	return text, nil
}

func hasPlaceholder(text string) bool {
	return placeholder.Variant.In(text) != "" || placeholder.Layer.In(text) != ""
}
