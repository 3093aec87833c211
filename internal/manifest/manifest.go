// Package manifest is what the readers of npm's and Python's manifests share. Each of those is a package
// below this one, and the one place where its files are read: for init, for the adapters and for inference.
package manifest

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Disk is a workspace. Its paths start at the root.
type Disk interface {
	// Read returns what a file holds, or nil if there is none.
	Read(path string) []byte
	// Subdirs returns the names of the directories in one.
	Subdirs(dir string) []string
}

// The limits of a manifest. Parsers take seconds on what is far beyond them.
const (
	MaxSize  = 1 << 20
	MaxDepth = 100
)

// Check returns an error for a manifest in JSON, TOML or YAML that is past a limit.
func Check(data []byte) error {
	if len(data) > MaxSize {
		return fmt.Errorf("it is larger than %d MiB", MaxSize>>20)
	}
	return CheckDepth(data)
}

// CheckDepth is Check for a file of any size.
func CheckDepth(data []byte) error {
	depth, dots, quote := 0, 0, byte(0)
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\n':
			dots, quote = 0, 0
		case quote != 0 && c == '\\':
			i++
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth = max(0, depth-1)
		case c == '.': // as in a key of TOML
			dots++
		case c == ',' || c == '=':
			dots = 0
		}
		if depth+dots > MaxDepth {
			return fmt.Errorf("it is nested more than %d deep", MaxDepth)
		}
	}
	return nil
}

// A Reader reads manifests, and keeps what is wrong with them.
type Reader struct {
	Disk
	// Problems are whole clauses, each of which names its file.
	Problems []string
}

// Decode hands a file to a parser, and reports whether the file exists and could be read.
func (r *Reader) Decode(file string, parse func(data []byte) error) bool {
	data := r.Read(file)
	if data == nil {
		return false
	}
	err := Check(data)
	if err == nil {
		err = parse([]byte(strings.TrimPrefix(string(data), "\uFEFF")))
	}
	if problem := fmt.Sprintf("%s was not read: %v", file, err); err != nil && !slices.Contains(r.Problems, problem) {
		r.Problems = append(r.Problems, problem)
	}
	return err == nil
}

// Has reports whether there is a file.
func (r *Reader) Has(file string) bool { return r.Read(file) != nil }

// Upwards returns a directory, and each above it.
func Upwards(dir string) []string {
	dirs := []string{dir}
	for dir != "" {
		dir, _ = relpath.Split(dir)
		dirs = append(dirs, dir)
	}
	return dirs
}

// Join returns the path that a manifest in a directory means. It is "" for the root, and starts with ".." above that.
func Join(dir string, names ...string) string {
	if joined := path.Join(dir, path.Join(names...)); joined != "." {
		return joined
	}
	return ""
}

// Members returns the directories below one that hold a manifest and match the patterns of a workspace. One with "!" excludes.
func (r *Reader) Members(dir string, patterns []string, manifest string) []string {
	var found, excluded []string
	for _, pattern := range patterns {
		if without, isNegated := strings.CutPrefix(pattern, "!"); isNegated {
			excluded = append(excluded, Join(dir, without))
		} else {
			found = append(found, r.expand(dir, strings.Split(path.Clean(pattern), "/"))...)
		}
	}
	found = slices.DeleteFunc(found, func(member string) bool {
		isExcluded := slices.ContainsFunc(excluded, func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, member) })
		return isExcluded || member == dir || !r.Has(relpath.Join(member, manifest))
	})
	slices.Sort(found)
	return slices.Compact(found)
}

func (r *Reader) expand(dir string, segments []string) (found []string) {
	if len(segments) == 0 {
		return []string{dir}
	}
	rest := segments[1:]
	if segments[0] == "**" {
		found, rest = r.expand(dir, rest), segments
	}
	for _, name := range r.Subdirs(dir) {
		if name != "node_modules" && name[0] != '.' && doublestar.MatchUnvalidated(segments[0], name) {
			found = append(found, r.expand(relpath.Join(dir, name), rest)...)
		}
	}
	return found
}
