package label

import (
	"regexp"
	"strings"
)

// A Reading says what the strings of an attribute are. vsgen loads no rule's
// definition, so it goes by the attribute's name.
type Reading uint8

// The readings of an attribute.
const (
	// Unknown strings may be labels if they are written as labels.
	Unknown Reading = iota
	// Labels are the targets and files that the rule depends on, with or without a colon.
	Labels
	// Text is never a dependency.
	Text
)

// ReadingOf returns the reading of the attribute called name.
func ReadingOf(name string) Reading {
	switch name {
	case "actual", "additional_linker_inputs", "associates", "constraint_values", "data", "deps", "exec_compatible_with",
		"exported_plugins", "exports", "hdrs", "pyi_srcs", "resources", "srcs", "target_compatible_with", "tests",
		"textual_hdrs", "tool", "toolchains", "tools":
		return Labels
	case "args", "cmd", "copts", "defines", "deprecation", "env", "flag_values", "imports", "includes", "linkopts",
		"local_defines", "name", "options", "out", "outs", "tags", "values", "visibility":
		return Text
	}
	if strings.HasSuffix(name, "_deps") {
		return Labels
	}
	return Unknown
}

// functions are those that Bazel expands to the path of a label.
var functions = regexp.MustCompile(`\$\((?:execpath|location|rlocationpath|rootpath)s? +([^)]*?) *\)`)

// MapLocations returns text with change applied to the label in each
// $(location ...), $(rootpath ...) and their like.
func MapLocations(text string, change func(label string) string) string {
	if !strings.Contains(text, "$(") {
		return text
	}
	var b strings.Builder
	done := 0
	for _, match := range functions.FindAllStringSubmatchIndex(text, -1) {
		before := text[:match[0]]
		if dollars := len(before) - len(strings.TrimRight(before, "$")); dollars%2 == 1 {
			continue // $$( is the shell's
		}
		b.WriteString(text[done:match[2]])
		b.WriteString(change(text[match[2]:match[3]]))
		done = match[3]
	}
	return b.String() + text[done:]
}

// IsScalar reports whether the attribute called name is known to hold no list, in the usual rules.
func IsScalar(name string) bool {
	switch name {
	case "actual", "alwayslink", "cmd", "deprecation", "env", "flaky", "include_prefix", "linkshared", "linkstatic", "local", "main",
		"main_class", "malloc", "neverlink", "python_version", "shard_count", "size", "stamp", "strip_include_prefix", "test_class", "timeout":
		return true
	}
	return false
}
