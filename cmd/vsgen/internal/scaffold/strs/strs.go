// Package strs filters and maps lists of strings. No function changes its argument.
package strs

import "slices"

// Where returns the items that keep takes.
func Where(items []string, keep func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(items), func(item string) bool { return !keep(item) })
}

// Without returns the items that are not among the others.
func Without(items, others []string) []string {
	isOther := SetOf(others)
	return Where(items, func(item string) bool { return !isOther[item] })
}

// SetOf returns a map in which each item is true.
func SetOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// Each returns what change makes of each item.
func Each(items []string, change func(string) string) []string {
	changed := make([]string, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

// Distinct returns what some items come to, sorted and each once.
func Distinct(items []string, change func(string) string) []string {
	return Sorted(Each(items, change))
}

// Sorted returns names in order, and each once.
func Sorted(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
