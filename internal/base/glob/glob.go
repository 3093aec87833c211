// Package glob matches and combines Bazel glob patterns.
//
// A pattern is a list of segments. In a segment, * stands for any text; the
// segment ** stands for any number of segments. Nothing else is special, which
// is why the usual glob libraries, with their [] and {}, do not fit.
//
// The ways to match differ only in whether a wildcard stands for the dot
// that starts a hidden name.
package glob

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// Everything is the pattern that a set without includes uses.
const Everything = "**"

// Clean normalizes a pattern as someone typed it, and rejects what Bazel would.
func Clean(typed string) (string, error) {
	if _, ok := anyWithSuffix(typed); ok {
		return typed, nil
	}
	slashed := strings.ReplaceAll(typed, `\`, "/")
	if slices.Contains(strings.Split(slashed, "/"), "..") {
		return "", fmt.Errorf(`pattern %q holds "..", but cannot leave its directory; start from the one above instead`, typed)
	}
	pattern, err := relpath.Clean("", typed, "source directory")
	switch {
	case err != nil:
		return "", err
	case pattern == "":
		return "", fmt.Errorf(`pattern %q matches no file; "**" matches all`, typed)
	case strings.HasSuffix(slashed, "/"):
		return "", fmt.Errorf("pattern %q names a directory, but patterns match files; write %q", typed, pattern+"/**")
	case strings.Contains(pattern, "?"):
		return "", fmt.Errorf(`pattern %q holds "?", which Bazel's glob forbids; use "*"`, typed)
	}
	for segment := range strings.SplitSeq(pattern, "/") {
		if segment != "**" && strings.Contains(segment, "**") {
			return "", fmt.Errorf(`pattern %q uses "**" inside a segment; write it alone, as in "**/*.ts"`, typed)
		}
	}
	return pattern, nil
}

// anyWithSuffix recognizes **/*.ext, which most patterns are, and returns the extension.
func anyWithSuffix(pattern string) (string, bool) {
	suffix, ok := strings.CutPrefix(pattern, "**/*")
	for i := 0; ok && i < len(suffix); i++ {
		ok = suffix[i] == '.' || suffix[i] == '_' || 'a' <= suffix[i]|0x20 && suffix[i]|0x20 <= 'z'
	}
	return suffix, ok
}

// Includes reports whether an include pattern takes the file at path. A hidden
// name is taken only by a segment that starts with a dot.
func Includes(pattern, path string) bool {
	return match(pattern, path, dotsExplicit, false)
}

// Enters reports whether an include pattern could take a file below dir.
func Enters(pattern, dir string) bool {
	return match(pattern, dir, dotsExplicit, true)
}

// Matches reports whether path fits pattern, whatever is hidden in it.
func Matches(pattern, path string) bool {
	if suffix, ok := anyWithSuffix(pattern); ok && path != "" {
		return strings.HasSuffix(path, suffix)
	}
	return match(pattern, path, dotsOrdinary, false)
}

// Globs reports whether pattern, in the include list of Bazel's glob, takes the file at path.
func Globs(pattern, path string) bool {
	if pattern == Everything || strings.HasSuffix(pattern, "/**") {
		pattern += "/*"
	}
	return match(pattern, path, dotsByBareWildcards, false)
}

// Excludes reports whether pattern, in the exclude list of Bazel's glob,
// removes the file at path.
func Excludes(pattern, path string) bool {
	// Bazel reduces this one shape to a test of prefix and suffix, and so
	// forgets that "*.txt" does not match a hidden name.
	if head, tail, ok := strings.Cut(pattern, "**/*"); ok && !HasWildcard(head) && !HasWildcard(tail) {
		return strings.HasPrefix(path, head) && strings.HasSuffix(path, tail)
	}
	return match(pattern, path, dotsByBareWildcards, false)
}

// Narrows reports whether a file under dir passes the patterns of ctx.files, which
// are relative to dir. No include means every file.
func Narrows(include, exclude []string, dir, file string) bool {
	below, _ := relpath.Below(dir, file)
	if len(include) > 0 && !slices.ContainsFunc(include, func(pattern string) bool { return Matches(pattern, below) }) {
		return false
	}
	return !slices.ContainsFunc(exclude, func(pattern string) bool {
		if suffix, ok := anyWithSuffix(pattern); ok && below != "" && !HasWildcard(dir) {
			return strings.HasSuffix(below, suffix)
		}
		return Excludes(relpath.Join(dir, pattern), file)
	})
}

// Ignores reports whether a pattern of ignore_directories names dir. There, ?
// stands for any one character.
func Ignores(pattern, dir string) bool { return match(pattern, dir, withQuestionMarks, false) }

// ExcludesAll reports whether an exclude pattern removes every file below dir.
func ExcludesAll(pattern, dir string) bool {
	return (pattern == "**" || strings.HasSuffix(pattern, "/**")) && match(pattern, dir, dotsByBareWildcards, false)
}

// HasWildcard reports whether pattern can match more than its own text.
func HasWildcard(pattern string) bool { return strings.Contains(pattern, "*") }

// Hidden counts the segments of a pattern or path that start with a dot.
func Hidden(pattern string) int { return strings.Count("/"+pattern, "/.") }

type dots int

const (
	dotsExplicit        dots = iota // no wildcard matches a leading dot
	dotsByBareWildcards             // * and ** do, *.txt does not
	dotsOrdinary                    // all do
	withQuestionMarks               // as dotsByBareWildcards, and ? is a wildcard too
)

// match tracks the set of pattern positions that the path so far can have
// reached, so its time is linear in both however many ** there are.
func match(pattern, path string, mode dots, prefix bool) bool {
	var segmentSpace [8]string
	var stateSpace [9]bool
	segments, reached := segmentSpace[:0], append(stateSpace[:0], true)
	for segment := range strings.SplitSeq(pattern, "/") {
		segments, reached = append(segments, segment), append(reached, false)
	}
	skipEmpty := func() {
		for i, segment := range segments {
			reached[i+1] = reached[i+1] || reached[i] && segment == "**"
		}
	}
	for name := range strings.SplitSeq(path, "/") {
		skipEmpty()
		reached[len(segments)] = false
		for i, segment := range slices.Backward(segments) {
			fits := reached[i] && matchSegment(segment, name, mode)
			reached[i] = fits && segment == "**"
			reached[i+1] = reached[i+1] || fits
		}
	}
	if prefix {
		return slices.Contains(reached[:len(segments)], true)
	}
	if (mode == dotsExplicit || mode == dotsOrdinary) && segments[len(segments)-1] == "**" {
		// A final ** stands for the file too, so it must have taken a name.
		return reached[len(segments)]
	}
	skipEmpty()
	return reached[len(segments)]
}

var literalBrackets = strings.NewReplacer(`[`, `\[`, `\`, `\\`)

func matchSegment(segment, name string, mode dots) bool {
	bare := segment == "*" || segment == "**"
	if strings.HasPrefix(name, ".") && !strings.HasPrefix(segment, ".") {
		if mode == dotsExplicit || mode != dotsOrdinary && !bare {
			return false
		}
	}
	if bare {
		return true
	}
	if mode == withQuestionMarks && strings.Contains(segment, "?") {
		matched, _ := path.Match(literalBrackets.Replace(segment), name) // with those escaped, no pattern is malformed
		return matched
	}
	head, rest, wild := strings.Cut(segment, "*")
	if !wild {
		return segment == name
	}
	name, ok := strings.CutPrefix(name, head)
	for ok {
		part, after, more := strings.Cut(rest, "*")
		if !more {
			return strings.HasSuffix(name, part)
		}
		_, name, ok = strings.Cut(name, part)
		rest = after
	}
	return false
}
