package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"
)

// A series is the items of a list, the entries of a dict or the arguments of a call.
type series struct {
	key func(i int, e build.Expr) string
	// merge updates an item that is still wanted, or for nil one that is not
	// but has something kept in it.
	merge func(old, want build.Expr) build.Expr
}

// mergeSeries returns the wanted items in their order, reusing the old nodes.
// An item that is kept but not wanted stays behind the one that it followed.
func (a *attrMerger) mergeSeries(old, want []build.Expr, end *build.End, s series) []build.Expr {
	partners := matchByKey(old, want, s.key)
	taken := make([]bool, len(old))
	for _, i := range partners {
		if i >= 0 {
			taken[i] = true
		}
	}
	followers, leader := map[int][]build.Expr{}, -1
	var heading []build.Comment // comment lines keep their place, since they may head a section
	for i, item := range old {
		if comments := item.Comment(); len(heading) > 0 && (taken[i] || holdsKeep(item)) {
			comments.Before, heading = slices.Concat(heading, comments.Before), nil
		}
		switch {
		case taken[i]:
			leader = i
		case isKept(item):
			followers[leader] = append(followers[leader], item)
		case holdsKeep(item):
			followers[leader] = append(followers[leader], s.merge(item, nil))
		case slices.ContainsFunc(item.Comment().Before, isText):
			heading = append(heading, a.drop(item)...)
		default:
			end.Before = append(end.Before, a.drop(item)...)
		}
	}
	end.Before = append(heading, end.Before...)
	merged, previous := append(make([]build.Expr, 0, len(want)), followers[-1]...), -1
	for j, i := range partners {
		if i < 0 {
			merged = append(merged, want[j])
			a.changes++
			continue
		}
		if i < previous {
			a.changes++
		}
		item := old[i]
		previous = i
		if !isKept(item) {
			item = s.merge(item, want[j])
		}
		merged = append(append(merged, item), followers[i]...)
	}
	return merged
}

// matchByKey returns for each wanted item the index of its old one, or -1. Of
// two old items alike it takes the one that is not kept: that one is vsgen's.
// The kept one then counts only if it has the same successor, or the "-I" of a
// person's own pair of flags would be taken for the start of a new pair.
func matchByKey(old, want []build.Expr, key func(int, build.Expr) string) []int {
	candidates := make(map[string][]int, len(old))
	for _, kept := range []bool{false, true} {
		for i, item := range old {
			if isKept(item) == kept {
				k := key(i, item)
				candidates[k] = append(candidates[k], i)
			}
		}
	}
	partners := make([]int, len(want))
	successor := func(items []build.Expr, i int) string {
		if i+1 == len(items) {
			return ""
		}
		return key(i+1, items[i+1])
	}
	var repeated map[string]bool
	for j, item := range want {
		k := key(j, item)
		partners[j] = -1
		if len(candidates[k]) == 0 {
			continue
		}
		i := candidates[k][0]
		if repeated[k] && isKept(old[i]) && successor(old, i) != successor(want, j) {
			continue
		}
		partners[j], candidates[k] = i, candidates[k][1:]
		if len(candidates[k]) > 0 {
			if repeated == nil {
				repeated = map[string]bool{}
			}
			repeated[k] = true
		}
	}
	return partners
}
