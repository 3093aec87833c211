package glob

import (
	"slices"
	"strings"
)

// maxWork bounds the search, which is exponential in the number of wildcards.
const maxWork = 20_000

// Intersect returns patterns that together match, as by [Matches], just the
// paths that both a and b match. It reports false when there would be too many.
func Intersect(a, b string) ([]string, bool) {
	work := 0
	var patterns []string
	for _, segments := range meet(segmentsOf(a), segmentsOf(b), "**", &work, func(x, y string) []string {
		return intersectSegments(x, y, &work)
	}) {
		pattern := strings.Join(segments, "/")
		if pattern == "**/*" || strings.HasSuffix(pattern, "/**/*") {
			pattern = strings.TrimSuffix(pattern, "/*")
		}
		patterns = append(patterns, pattern)
	}
	if work > maxWork {
		return nil, false
	}
	return Simplify(patterns), true
}

// Covers reports that a matches every path that b does. It may miss a case,
// but is never wrong when true.
func Covers(a, b string) bool {
	// Read as a path, b has * where any text may stand, and only a * of a can
	// match that. Its ** is tried as no segment, and as more than a has.
	many := strings.Repeat("*/", strings.Count(a, "/")+2)
	full := strings.Join(segmentsOf(b), "/")
	if strings.Count(full, "**") > 1 {
		return a == b || a == Everything
	}
	for n := 0; n <= len(many); n += len("*/") {
		if !Matches(a, strings.Replace(full, "**/", many[:n], 1)) {
			return false
		}
	}
	return true
}

// Simplify sorts patterns and drops those that another one covers.
func Simplify(patterns []string) []string {
	patterns = slices.Compact(slices.Sorted(slices.Values(patterns)))
	for i := len(patterns) - 1; i >= 0; i-- {
		p := patterns[i]
		if slices.ContainsFunc(patterns, func(q string) bool { return q != p && Hidden(q) == Hidden(p) && Covers(q, p) }) {
			patterns = slices.Delete(patterns, i, i+1)
		}
	}
	return patterns
}

// segmentsOf spells out that a final ** matches at least the file's name.
func segmentsOf(pattern string) []string {
	segments := strings.Split(pattern, "/")
	if segments[len(segments)-1] == "**" {
		segments = append(segments, "*")
	}
	return segments
}

func intersectSegments(a, b string, work *int) []string {
	var segments []string
	for _, letters := range meet(strings.Split(a, ""), strings.Split(b, ""), "*", work, func(x, y string) []string {
		if x != y {
			return nil
		}
		return []string{x}
	}) {
		if segment := strings.Join(letters, ""); segment != "." && segment != ".." {
			segments = append(segments, segment)
		}
	}
	return segments
}

// meet intersects two sequences in which star stands for any run of items, and
// both gives what two other items have in common.
func meet(a, b []string, star string, work *int, both func(x, y string) []string) [][]string {
	*work++
	if *work > maxWork {
		return nil
	}
	if len(a) == 0 && len(b) == 0 {
		return [][]string{nil}
	}
	var out [][]string
	emit := func(head string, restA, restB []string) {
		for _, tail := range meet(restA, restB, star, work, both) {
			if head != star || len(tail) == 0 || tail[0] != star {
				tail = append([]string{head}, tail...)
			}
			out = append(out, tail)
		}
	}
	starA, starB := len(a) > 0 && a[0] == star, len(b) > 0 && b[0] == star
	switch {
	case starA && starB:
		emit(star, a[1:], b)
		emit(star, a, b[1:])
	case starB:
		return meet(b, a, star, work, both)
	case starA:
		out = meet(a[1:], b, star, work, both)
		if len(b) > 0 {
			emit(b[0], a, b[1:])
		}
	case len(a) > 0 && len(b) > 0:
		for _, head := range both(a[0], b[0]) {
			emit(head, a[1:], b[1:])
		}
	}
	return out
}
