// Package once removes repeats from a list whose order matters.
package once

import "slices"

// Each keeps the first of each item, in place.
func Each[T comparable](items []T) []T {
	if len(items) < 2 {
		return items
	}
	seen := map[T]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		repeated := seen[item]
		seen[item] = true
		return repeated
	})
}
