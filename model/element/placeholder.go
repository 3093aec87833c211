package element

import (
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/model/value"
)

// Expand replaces {variant} and {layer} in a path or label with the identity
// of the element's root. Without an element, it leaves them.
func (s Scope) Expand(text string) (string, error) {
	if s.Element == nil || strings.IndexByte(text, '{') < 0 {
		return text, nil
	}
	root := s.Element.root
	for placeholder := placeholderIn(text); placeholder != ""; placeholder = placeholderIn(text) {
		key := placeholder[1 : len(placeholder)-1]
		identity, _ := root.identity.Get(key)
		name, ok := identity.(value.String)
		if !ok {
			return "", fmt.Errorf("%s in %q stands for nothing: %s has no %s", placeholder, text, root.path, key)
		}
		at := indexOf(text, placeholder)
		text = text[:at] + string(name) + text[at+len(placeholder):]
	}
	return text, nil
}

// indexOf passes over ${variant}, which is a shell's.
func indexOf(text, placeholder string) int {
	return strings.Index(strings.ReplaceAll(text, "${", "$$"), placeholder)
}

func placeholderIn(text string) string {
	for _, placeholder := range [...]string{"{variant}", "{layer}"} {
		if indexOf(text, placeholder) >= 0 {
			return placeholder
		}
	}
	return ""
}
