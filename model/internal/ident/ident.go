// Package ident checks the names that users give to parts of the model.
package ident

import "fmt"

// Check says why name cannot name a what, such as a "layer".
func Check(what, name string) error {
	valid := name != ""
	for i := 0; valid && i < len(name); i++ {
		valid = alphanumeric(name[i]) || i > 0 && (name[i] == '_' || name[i] == '-')
	}
	if !valid {
		return fmt.Errorf("invalid %s name %q: use letters, digits, _ and -, and start with a letter or digit", what, name)
	}
	return nil
}

// IsIdentifier reports whether name can stand for a variable or a keyword
// argument in Starlark.
func IsIdentifier(name string) bool {
	for i := range len(name) {
		if name[i] != '_' && !alphanumeric(name[i]) {
			return false
		}
	}
	return name != "" && name[0] > '9' && !reserved[name]
}

func alphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}

// reserved lists the words that Bazel's parser or buildifier's will not take as names.
var reserved = map[string]bool{
	"and": true, "as": true, "assert": true, "break": true, "class": true, "continue": true, "def": true,
	"del": true, "elif": true, "else": true, "except": true, "finally": true, "for": true, "from": true,
	"global": true, "if": true, "import": true, "in": true, "is": true, "lambda": true, "load": true,
	"nonlocal": true, "not": true, "or": true, "pass": true, "raise": true, "return": true, "try": true,
	"while": true, "with": true, "yield": true, "None": true, "True": true, "False": true,
}
