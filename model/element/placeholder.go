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
		text = strings.ReplaceAll(text, placeholder, string(name))
	}
	return text, nil
}

func placeholderIn(text string) string {
	for _, placeholder := range [...]string{"{variant}", "{layer}"} {
		if strings.Contains(text, placeholder) {
			return placeholder
		}
	}
	return ""
}
