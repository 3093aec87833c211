// Package spell words the parts of messages that name alternatives or commands.
package spell

import (
	"fmt"
	"strings"
)

// longest bounds the quadratic comparison: nobody misspells a longer name.
const longest = 128

// Hint returns ` (did you mean "x"?)` for the candidate nearest to name, or ""
// when none is near enough to be a slip of the hand.
func Hint(name string, candidates []string) string { return Suggest(Nearest(name, candidates)) }

// Suggest returns ` (did you mean "name"?)`, or "" for no name.
func Suggest(name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", name)
}

// Nearest returns the candidate that [Hint] suggests, or "".
func Nearest(name string, candidates []string) string {
	if len(name) > longest {
		return ""
	}
	best, bestDistance := "", len(name)/3+2
	for _, candidate := range candidates {
		if len(candidate) > longest || candidate == name {
			continue
		}
		d := distance(strings.ToLower(name), strings.ToLower(candidate))
		if d < bestDistance && d < len(name) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// List joins names for a sentence, cutting a long list short.
func List(names []string) string {
	const most = 12
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Count returns "1 file" or "2 files".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// distance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range old {
		old[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitute := old[j-1]
			if a[i-1] != b[j-1] {
				substitute++
			}
			row[j] = min(substitute, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
