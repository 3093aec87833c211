// Package placeholder fills in {variant}, {layer} and {trait}, and the same words
// with a capital, in paths, labels and names.
package placeholder

import "strings"

// A Word is what a placeholder stands for.
type Word struct{ Name, lower, upper string }

// The placeholders.
var (
	Variant = Word{"variant", "{variant}", "{Variant}"}
	Layer   = Word{"layer", "{layer}", "{Layer}"}
	Trait   = Word{"trait", "{trait}", "{Trait}"}
)

// In returns the first spelling of w that text has, or "".
func (w Word) In(text string) string {
	if strings.IndexByte(text, '{') < 0 {
		return ""
	}
	for _, spelling := range [...]string{w.lower, w.upper} {
		if indexOf(text, spelling) >= 0 {
			return spelling
		}
	}
	return ""
}

// Fill returns text with name in place of w.
func (w Word) Fill(text, name string) string {
	for spelling := w.In(text); spelling != ""; spelling = w.In(text) {
		filling := name
		if spelling == w.upper {
			filling = Capitalize(name)
		}
		at := indexOf(text, spelling)
		text = text[:at] + filling + text[at+len(spelling):]
	}
	return text
}

// ForTraits returns text once for each of traits, if it has {trait}, and otherwise once.
func ForTraits(text string, traits []string) []string {
	if Trait.In(text) == "" {
		return []string{text}
	}
	filled := make([]string, len(traits))
	for i, trait := range traits {
		filled[i] = Trait.Fill(text, trait)
	}
	return filled
}

// Capitalize returns a name with its first letter in upper case.
func Capitalize(name string) string {
	return strings.ToUpper(name[:min(1, len(name))]) + name[min(1, len(name)):]
}

// indexOf passes over ${variant}, which is a shell's.
func indexOf(text, spelling string) int {
	return strings.Index(strings.ReplaceAll(text, "${", "$$"), spelling)
}
