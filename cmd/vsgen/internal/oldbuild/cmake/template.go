package cmake

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
)

// No answer of CMake's has the values that configure_file has used. So they are worked out from the template and the result.

var (
	directive = regexp.MustCompile(`(#[ \t]*)cmakedefine(01)?([ \t]+)(\w*)`)
	atOnly    = regexp.MustCompile(`@([\w/.+-]+)@`)
	reference = regexp.MustCompile(`@([\w/.+-]+)@|\$\{([\w/.+-]*)\}`)
)

// solve finds values with which a template gives the text of made, and reports whether there are any.
func solve(made *oldbuild.Generated, template string, inText func(string) string) bool {
	template, truths := withoutDirectives(template, made.Text)
	pattern := reference
	if made.AtOnly {
		pattern = atOnly
	}
	values, isMatch := match(template, made.Text, pattern)
	if !isMatch {
		return false
	}
	for name, truth := range truths {
		if _, isKnown := values[name]; !isKnown && truth {
			values[name] = "1"
		}
		if isTrue(values[name]) != truth {
			return false
		}
	}
	made.Values = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if values[name] == "1" {
			made.Defined = append(made.Defined, name)
		} else if values[name] != "" {
			made.Values[name] = inText(values[name])
		}
	}
	return true
}

// withoutDirectives puts for each #cmakedefine the line that the result shows it to have become.
func withoutDirectives(template, result string) (plain string, truths map[string]bool) {
	lines := map[string]bool{}
	for line := range strings.Lines(result) {
		lines[strings.TrimSuffix(line, "\n")] = true
	}
	truths = map[string]bool{}
	var b strings.Builder
	for line := range strings.Lines(template) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if found := directive.FindStringSubmatch(line); found != nil {
			name, defined := found[4], strings.Replace(line, found[0], found[1]+"define"+found[3]+found[4], 1)
			ifTrue, ifFalse := defined, "/* #undef "+name+" */"
			if found[2] != "" {
				ifTrue, ifFalse = defined+" 1", defined+" 0"
			}
			truths[name] = !lines[ifFalse]
			line = map[bool]string{true: ifTrue, false: ifFalse}[truths[name]]
		}
		b.WriteString(line + "\n")
	}
	return b.String(), truths
}

// match gives each variable the shortest value after which the template's next text follows.
func match(template, result string, variable *regexp.Regexp) (values map[string]string, isMatch bool) {
	texts, names := variable.Split(template, -1), variable.FindAllString(template, -1)
	values = map[string]string{}
	result, isMatch = strings.CutPrefix(result, texts[0])
	for i := 0; isMatch && i < len(names); i++ {
		name, next := strings.Trim(names[i], "@${}"), texts[i+1]
		if _, isKnown := values[name]; !isKnown && i == len(names)-1 {
			values[name] = strings.TrimSuffix(result, next)
		} else if !isKnown {
			values[name], _, _ = strings.Cut(result, next)
		}
		result, isMatch = strings.CutPrefix(result, values[name]+next)
	}
	return values, isMatch && result == ""
}
