package c

import (
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/value"
)

// A macro is what is known of a name: the values of "defined NAME" and of "NAME". The zero value is unknown.
type macro struct{ defined, value number }

var undefined = macro{known(0, false), known(0, false)}

// definedAs knows the value only of an integer. Any other text may name further macros.
func definedAs(text string) macro { return macro{known(1, false), literal(text)} }

// macros are those that the attributes of a target decide.
type macros struct {
	platform imports.Platform
	// inSources holds what the target's flags say. Its headers are also compiled by its users,
	// which get only its defines, so inHeaders has the others as unknown.
	inSources, inHeaders map[string]macro
}

func macrosOf(target imports.Target) *macros {
	m := &macros{platform: target.Platform(), inSources: map[string]macro{}, inHeaders: map[string]macro{}}
	for _, attrs := range append(slices.Clip(target.Below), target.Attrs) {
		eachList(attrs, "defines", func(words []string, isSure bool) {
			for _, word := range words {
				m.set("-D", word, isSure, isSure)
			}
		})
	}
	eachList(target.Attrs, "local_defines", func(words []string, isSure bool) {
		for _, word := range words {
			m.set("-D", word, isSure, false)
		}
	})
	// The configuration's flags come before the target's, and reach its users too. Bazel does not split them.
	m.readFlags(imports.Listed(target.Settings, "copt"), true, true)
	m.readFlags(slices.Concat(imports.Listed(target.Settings, "conlyopt"), imports.Listed(target.Settings, "cxxopt")), false, false)
	eachList(target.Attrs, "copts", func(words []string, isSure bool) { m.readFlags(words, isSure, false) })
	for _, ofOneLanguage := range []string{"conlyopts", "cxxopts"} {
		eachList(target.Attrs, ofOneLanguage, func(words []string, _ bool) { m.readFlags(words, false, false) })
	}
	return m
}

// eachList visits the words of each list in an attribute, as Bazel splits them. One in a select is not sure.
func eachList(attrs value.Dict, name string, visit func(words []string, isSure bool)) {
	attr, _ := attrs.Get(name)
	for _, operand := range value.Operands(attr) {
		var words []string
		value.Walk(operand, func(leaf value.Value) {
			if text, isString := leaf.(value.String); isString {
				words = append(words, split(string(text))...)
			}
		})
		_, isSure := operand.(value.List)
		visit(words, isSure)
	}
}

func split(text string) []string {
	parser := shellwords.NewParser()
	words, err := parser.Parse(text)
	if err != nil || parser.Position >= 0 { // it has met an operator, which Bazel does not know
		return strings.Fields(text)
	}
	return words
}

// retargeting are the starts of the flags that have the compiler name another platform, or none.
var retargeting = []string{"--target", "-arch", "-m16", "-m32", "-m64", "-mx32", "-target", "-undef"}

func (m *macros) readFlags(words []string, reachSources, reachHeaders bool) {
	for i, word := range words {
		switch {
		case slices.ContainsFunc(retargeting, func(flag string) bool { return strings.HasPrefix(word, flag) }):
			m.platform = imports.Platform{}
		case strings.HasPrefix(word, "-Wp,"):
			m.readFlags(strings.Split(word, ",")[1:], false, false) // which the driver moves behind the others
		case len(word) > 2:
			m.set(word[:2], word[2:], reachSources, reachHeaders)
		case i+1 < len(words):
			m.set(word, words[i+1], reachSources, reachHeaders)
		}
	}
}

// set applies a flag, if that is -D or -U. A macro that it is not sure to reach becomes unknown.
func (m *macros) set(flag, argument string, reachesSources, reachesHeaders bool) {
	name, text, hasText := strings.Cut(argument, "=")
	name, _, takesArguments := strings.Cut(name, "(")
	var given macro
	switch {
	case flag == "-U" || flag == "/U":
		given = undefined
	case flag != "-D" && flag != "/D":
		return
	case takesArguments:
		given = definedAs("")
	case hasText:
		given = definedAs(text)
	default:
		given = definedAs("1")
	}
	m.inSources[name], m.inHeaders[name] = macro{}, macro{}
	if reachesSources {
		m.inSources[name] = given
	}
	if reachesHeaders {
		m.inHeaders[name] = given
	}
}

func (m *macros) evaluator(file imports.File, defined []string) imports.Evaluator {
	flags := m.inHeaders
	if isCompiled(file) {
		flags = m.inSources
	}
	lookUp := func(name string) macro {
		if _, isRedefined := slices.BinarySearch(defined, name); isRedefined {
			return macro{}
		}
		if given, isGiven := flags[name]; isGiven {
			return given
		}
		return predefined(name, m.platform)
	}
	return func(test string) (imports.Truth, bool) { return evaluate(test, lookUp) }
}
