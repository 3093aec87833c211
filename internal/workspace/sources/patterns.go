package sources

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// checkPatterns warns of the two ways in which a pattern is often meant to match, and cannot.
func (l *Lister) checkPatterns(set model.Set, property, dir string, patterns []string) {
	for _, pattern := range patterns {
		var remedy string
		rest, repeatsDir := relpath.Below(dir, pattern)
		switch {
		case dir != "" && repeatsDir && rest != "" && l.Missing(relpath.Join(dir, dir)):
			remedy = fmt.Sprintf("Patterns are relative to the source directory: write %q.", rest)
		case !glob.HasWildcard(pattern) && l.locate(relpath.Join(dir, pattern), nil).dir != nil:
			remedy = fmt.Sprintf("Patterns match files, and that is a directory: write %q.", pattern+"/**")
		default:
			continue
		}
		d := diag.Warningf(set.Origin(property, pattern), "%s %q matches nothing in %s", property, pattern, l.inWorkspace(dir))
		l.reportOnce(property+" "+pattern, d.Fix("%s", remedy))
	}
}

// A literal is a pattern without a wildcard, as one call wrote it. With a
// placeholder in it, that is another file's name in each unit.
type literal struct {
	property string
	rule     *element.Rule
	site     string
	index    int
}

// A miss is a pattern without a wildcard that names no file of one set.
type miss struct {
	literal
	pattern string
	set     model.Set
}

// CheckLiterals warns of a pattern without a wildcard that matches nothing in any
// of sets. An exclude may be a precaution, so it must also be near a file's name.
func (l *Lister) CheckLiterals(sets []model.Set) {
	var misses []miss
	matched := map[literal]bool{}
	matchedTexts := map[string]bool{}
	for _, set := range sets {
		for written, pattern := range literalsOf(set) {
			exists := func(dir string) bool { return !l.Missing(relpath.Join(dir, pattern)) }
			if !slices.ContainsFunc(set.Dirs(), exists) {
				misses = append(misses, miss{written, pattern, set})
				continue
			}
			matched[written], matchedTexts[pattern] = true, true
		}
	}
	for _, m := range misses {
		if !matched[m.literal] && !matchedTexts[m.pattern] {
			l.warnOfMiss(m)
		}
	}
}

func (l *Lister) warnOfMiss(m miss) {
	hint := ""
	var dirs []string
	for _, dir := range m.set.Dirs() {
		hint, dirs = cmp.Or(hint, l.hint(dir, m.pattern)), append(dirs, l.inWorkspace(dir))
	}
	if m.property == "exclude" && hint == "" {
		return
	}
	d := diag.Warningf(m.set.Origin(m.property, m.pattern), "%s %q matches nothing%s", m.property, m.pattern, hint)
	if len(dirs) == 0 {
		d.Fix("Patterns choose among the files of src_dirs, and the set has none. Name a single file in srcs.")
	} else {
		d.Fix("Patterns start at the set's src_dirs (%s). Correct it, or drop it.", spell.List(dirs))
	}
	l.reportOnce(m.property+" "+m.pattern, d)
}

// literalsOf yields the patterns without a wildcard that a set has.
func literalsOf(set model.Set) iter.Seq2[literal, string] {
	return func(yield func(literal, string) bool) {
		for _, property := range [...]struct {
			name     string
			patterns []string
		}{{"include", set.Include()}, {"exclude", set.Exclude()}} {
			if len(property.patterns) == 0 {
				continue
			}
			standing := map[string]bool{}
			for _, pattern := range property.patterns {
				standing[pattern] = !glob.HasWildcard(pattern)
			}
			for _, step := range set.Element.History(set.Element.Property(property.name)) {
				list, _ := step.Value.(value.List)
				for i, pattern := range list.Texts() {
					if standing[pattern] && !yield(literal{property.name, step.Rule, step.Site.String(), i}, pattern) {
						return
					}
				}
			}
		}
	}
}
