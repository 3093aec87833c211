package share

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
)

// mentions finds the targets that something relies on by more than their labels.
// An alias has no NAME.out directory and no NAME_deploy.jar, and the suite that stands
// for a test has no files at all, so those must be built.
type mentions struct {
	pkg     string
	targets map[string]bool
	tests   map[string]bool
	of      map[string]string // why, by target
}

func newMentions(s *summary.Package) *mentions {
	m := &mentions{pkg: s.Path, targets: map[string]bool{}, tests: map[string]bool{}, of: map[string]string{}}
	for _, t := range s.Targets {
		m.targets[t.Name] = true
		m.tests[t.Name] = t.IsTestProgram()
	}
	for _, t := range s.Targets {
		for _, dep := range t.Deps {
			m.note(t.Name, dep.Attr, dep.Label)
		}
	}
	return m
}

// note looks at a string in an attribute of a rule.
func (m *mentions) note(rule, attr, text string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`="'(),`, r) }) {
		name, local := label.Key(m.pkg, word)
		_, belowPackage, isOutput := strings.Cut("/"+word, "/"+m.pkg+"/")
		switch {
		case isOutput && !label.Is(word):
			m.noteName(rule, attr, text, belowPackage)
		case local && m.tests[name] && attr != "tests" && attr != "" && name != rule+summary.ActualSuffix:
			m.noteName(rule, attr, text, name)
		case local && !m.targets[name]:
			m.noteName(rule, attr, text, name)
			m.noteName(rule, attr, text, strings.TrimPrefix(name, "lib"))
		}
	}
}

// noteName marks the target with the longest name that path starts with.
func (m *mentions) noteName(rule, attr, text, path string) {
	for end := len(path); end > 0; end = strings.LastIndexAny(path[:end], "./_-") {
		if name := path[:end]; m.targets[name] {
			m.of[name] = cmp.Or(m.of[name], fmt.Sprintf("%s of %s has %q, which needs the real %s", attr, rule, text, name))
			return
		}
	}
}
