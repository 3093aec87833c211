package fold

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// An index holds the files that each likely pattern matches, so that the time to cover some files depends only on their number.
type index struct {
	matches map[string][]string
	// closed holds the directories that a pattern must not go through, since a build directory or a package is below them.
	closed map[string]bool
	has    map[string]bool
	// The rest is only in the index of the whole project.
	tree       tree.Tree
	data       map[string][]string
	headers    []string
	isCompiled map[string]bool
}

func newIndex(t tree.Tree, builds []*oldbuild.Build) *index {
	closed, barred := map[string]bool{"": true}, slices.Clone(t.Subpackages)
	isCompiled := map[string]bool{}
	for _, b := range builds {
		barred = append(barred, b.Dir)
		for _, target := range b.Targets {
			for _, s := range target.Sources {
				isCompiled[s.Path] = true
			}
		}
	}
	for _, dir := range barred {
		for ; dir != ""; dir = dirOf(dir) {
			closed[dir] = true
		}
	}
	all := indexOf(slices.Concat(strs.Without(t.Files, t.Kept), t.Unusable), closed)
	all.tree, all.data = t, map[string][]string{}
	all.headers, all.isCompiled = strs.Where(t.Files, isHeader), isCompiled
	return all
}

func indexOf(files []string, closed map[string]bool) *index {
	x := &index{matches: map[string][]string{}, closed: closed, has: strs.SetOf(files)}
	for _, file := range files {
		for _, pattern := range x.patternsFor(file, true) {
			x.matches[pattern] = append(x.matches[pattern], file)
		}
	}
	return x
}

// patternsFor returns those that match a file and are worth trying. None takes a hidden one.
// With isAll, they include those for every kind of file.
func (x *index) patternsFor(file string, isAll bool) (patterns []string) {
	if !x.has[file] || strings.Contains("/"+file, "/.") || strings.ContainsAny(dirOf(file), "*{}") {
		return nil
	}
	dir, name := relpath.Split(file)
	extension := path.Ext(name)
	add := func(dir, pattern string) { patterns = append(patterns, relpath.Join(dir, pattern)) }
	if extension != "" {
		add(dir, "*"+extension)
	}
	const breaks = "_-."
	stem := strings.TrimSuffix(name, extension)
	for i := range stem {
		if strings.IndexByte(breaks, stem[i]) >= 0 && extension != "" {
			add(dir, stem[:i+1]+"*"+extension)
			add(dir, "*"+stem[i:]+extension)
		}
	}
	for ; !x.closed[dir]; dir = dirOf(dir) {
		if extension != "" {
			add(dir, "**/*"+extension)
		}
		if isAll {
			add(dir, "**")
		}
	}
	return patterns
}

// cover returns the shortest way that it finds to say just some files. A pattern may need others to be excluded.
func (x *index) cover(files []string) draft.Set {
	exact, lenient := x.greedily(files, false), x.greedily(files, true)
	size := func(s draft.Set) int { return len(s.Include) + len(s.Exclude) + len(s.Srcs) }
	if size(lenient)+1 < size(exact) {
		return lenient
	}
	return exact
}

// coverData is cover for files of which a few too many do no harm. It takes a whole directory if most of that is wanted.
func (x *index) coverData(files []string) draft.Set {
	counts := map[string]int{}
	for _, file := range files {
		for _, pattern := range strs.Where(x.patternsFor(file, true), func(pattern string) bool { return path.Base(pattern) == "**" }) {
			counts[pattern]++
		}
	}
	isUnusable, all := strs.SetOf(x.tree.Unusable), slices.Clone(files)
	for pattern, count := range counts {
		const most = 0.8
		if matched := x.matches[pattern]; float64(count) >= most*float64(len(matched)) {
			all = append(all, strs.Where(matched, func(file string) bool { return !isUnusable[file] })...)
		}
	}
	return x.cover(strs.Sorted(all))
}

// greedily takes the patterns that give the most files first. Of equal ones it takes the plainest.
func (x *index) greedily(files []string, mayExclude bool) draft.Set {
	wanted, counts := strs.SetOf(files), map[string]int{}
	hasData := slices.ContainsFunc(files, func(file string) bool { return !isCode(file) })
	for file := range wanted {
		for _, pattern := range x.patternsFor(file, hasData) {
			counts[pattern]++
		}
	}
	candidates := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], rank(a)-rank(b), len(a)-len(b), strings.Compare(a, b))
	})
	var s draft.Set
	var unwanted []string
	covered := map[string]bool{}
	for _, pattern := range candidates {
		surplus := len(x.matches[pattern]) - counts[pattern]
		if surplus > 0 && (!mayExclude || surplus > counts[pattern]) {
			continue
		}
		fresh := strs.Where(x.matches[pattern], func(file string) bool { return !covered[file] })
		others := strs.Where(fresh, func(file string) bool { return !wanted[file] })
		gain := len(fresh) - len(others)
		if len(others) > 0 {
			exceptions := x.greedily(others, false)
			gain -= 1 + 2*(len(exceptions.Include)+len(exceptions.Srcs))
		}
		if gain > 1 || gain == 1 && rank(pattern) == 0 {
			s.Include, unwanted = append(s.Include, pattern), append(unwanted, others...)
			for _, file := range fresh {
				covered[file] = true
			}
		}
	}
	if unwanted != nil {
		exceptions := x.greedily(unwanted, false)
		s.Exclude = strs.Sorted(append(exceptions.Include, strs.Each(exceptions.Srcs, draft.AsPattern)...))
	}
	if s.Include != nil {
		s.Dirs, s.Include = []string{""}, strs.Sorted(s.Include)
	}
	s.Srcs = strs.Where(strs.Sorted(files), func(file string) bool { return !covered[file] })
	return s
}

// rank orders patterns that give the same files: a directory's with one extension, then those that go deeper, then those for parts of names.
func rank(pattern string) int {
	switch base := path.Base(pattern); {
	case base == "**":
		return 1
	case base != "*"+path.Ext(base):
		return 3
	case strings.Contains(pattern, "**"):
		return 2
	}
	return 0
}
