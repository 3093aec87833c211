// Package relpath handles slash-separated paths that must stay below some
// directory. The directory itself is the empty path.
package relpath

import (
	"cmp"
	"fmt"
	"path"
	"strings"
)

// Clean resolves a path as someone typed it against base, which is already
// clean. It accepts `./src/`, `src//a` and `src\main`, and refuses a path that
// is absolute or climbs out; within names what it would leave.
func Clean(base, typed, within string) (string, error) {
	slashed := strings.ReplaceAll(typed, `\`, "/")
	if strings.HasPrefix(slashed, "/") || hasDriveLetter(slashed) {
		return "", fmt.Errorf("path %q is absolute; write it relative to the %s", typed, within)
	}
	if strings.ContainsRune(slashed, 0) {
		return "", fmt.Errorf("path %q holds a NUL byte", typed)
	}
	switch clean := path.Clean(Join(base, slashed)); {
	case clean == ".":
		return "", nil
	case Within("..", clean):
		return "", fmt.Errorf("path %q leaves the %s", typed, within)
	default:
		return clean, nil
	}
}

func hasDriveLetter(p string) bool {
	return len(p) > 2 && p[1:3] == ":/" && 'a' <= p[0]|0x20 && p[0]|0x20 <= 'z'
}

// Join joins two clean paths.
func Join(dir, name string) string {
	switch {
	case dir == "":
		return name
	case name == "":
		return dir
	}
	return dir + "/" + name
}

// Split returns the directory and the last segment of p.
func Split(p string) (dir, name string) {
	slash := strings.LastIndexByte(p, '/')
	return p[:max(slash, 0)], p[slash+1:]
}

// Below returns p relative to dir, if p is dir or lies under it.
func Below(dir, p string) (string, bool) {
	switch rest, ok := strings.CutPrefix(p, dir); {
	case dir == "" || !ok || rest == "":
		return rest, ok
	case rest[0] == '/':
		return rest[1:], true
	}
	return "", false
}

// Within reports whether p is dir or lies under it.
func Within(dir, p string) bool {
	_, ok := Below(dir, p)
	return ok
}

// Between returns the path that leads from the directory from to the directory
// to, with ".." as needed. It is "." if they are the same.
func Between(from, to string) string {
	up := ""
	for !Within(from, to) {
		from, _ = Split(from)
		up = Join(up, "..")
	}
	down, _ := Below(from, to)
	return Display(Join(up, down))
}

// Display returns p for a message, where the empty path reads as ".".
func Display(p string) string {
	if p == "" {
		return "."
	}
	return p
}

// BelowInnermost returns a file's path below the innermost of some directories that
// holds it. Outside all of them it has only its name, as in a directory slot.
func BelowInnermost(dirs []string, file string) string {
	shortest := ""
	for _, dir := range dirs {
		if below, ok := Below(dir, file); ok && (shortest == "" || len(below) < len(shortest)) {
			shortest = below
		}
	}
	return cmp.Or(shortest, path.Base(file))
}
