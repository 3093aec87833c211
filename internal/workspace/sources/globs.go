package sources

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// A Globbed is files as globs, and a list of what those do not take. Together
// they hold each file once, since Bazel refuses a label that is given twice.
type Globbed struct {
	Globs []syntax.Glob
	Rest  []string
	// MayHaveRest says that the model, whatever is on disk, allows for a Rest.
	MayHaveRest bool
}

// Takes reports whether one of the globs matches a file.
func (g *Globbed) Takes(file string) bool {
	return slices.ContainsFunc(g.Globs, func(one syntax.Glob) bool { return one.Takes(file) })
}

// Globs returns the same files as [Lister.Files] does for each of all.
func (l *Lister) Globs(all []*model.Files) *Globbed {
	result := &Globbed{}
	var regions []region
	for _, files := range all {
		for _, set := range files.Sets() {
			result.MayHaveRest = result.MayHaveRest || len(set.Srcs()) > 0
			for _, dir := range set.Dirs() {
				parts, err := l.regionsOf(l.scan(set, dir), l.hiddenUnder(set, dir), files, result)
				for _, part := range parts {
					if err == nil {
						regions, err = unite(regions, part)
					}
				}
				if err != nil {
					d := diag.Errorf(set.Origin("src_dirs", dir), "no glob can express the files of %s: %v", l.inWorkspace(dir), err).
						Fix(`Change the directory or its patterns, or use vsgen.options(srcs = "list").`)
					l.reportOnce("glob "+dir, d)
				}
			}
		}
	}
	for _, r := range regions {
		result.Globs = append(result.Globs, r.glob())
	}
	for _, files := range all {
		if result.MayHaveRest {
			result.Rest = append(result.Rest, slices.DeleteFunc(l.Files(files), func(src string) bool {
				file, local := label.Key(l.top.Path, src)
				return local && result.Takes(file) && l.IsFile(file)
			})...)
		}
	}
	return result
}

// regionsOf translates one scan. A pattern without a wildcard is left to the
// list, because buildifier warns of it in a glob.
func (l *Lister) regionsOf(s *scan, hidden []string, files *model.Files, result *Globbed) ([]region, error) {
	if s.blocked {
		return nil, nil
	}
	patterns, err := narrowPatterns(orEverything(s.include), files.Include)
	if err != nil {
		return nil, err
	}
	var include []string
	for _, pattern := range patterns {
		expanded, err := l.avoidOutputLinks(relpath.Join(s.dir, pattern))
		if err != nil {
			return nil, err
		}
		include = append(include, expanded...)
	}
	exclude := slices.Concat(s.holes, hidden, l.outputsUnder(s.dir))
	if i := slices.IndexFunc(exclude, func(hole string) bool { return glob.HasWildcard(strings.TrimSuffix(hole, "/**")) }); i >= 0 {
		return nil, fmt.Errorf("%q must be left out, but a glob takes its * for a wildcard", exclude[i])
	}
	for _, pattern := range slices.Concat(s.exclude, files.Exclude) {
		exclude = append(exclude, relpath.Join(s.dir, pattern))
	}
	if s.dir == "" {
		exclude = append(exclude, l.own()...)
	}
	regions := []region{{exclude: exclude}}
	for _, pattern := range include {
		switch {
		case !glob.HasWildcard(pattern):
			result.MayHaveRest = true
		case glob.Hidden(pattern) == 0:
			regions[0].include = append(regions[0].include, pattern)
		default:
			regions = append(regions, region{[]string{pattern}, slices.Concat(exclude, hiddenExcludes(pattern)), true})
		}
	}
	return regions, nil
}

// narrowPatterns returns what matches both one of a set's patterns and one of those of ctx.files.
func narrowPatterns(include, filter []string) ([]string, error) {
	if len(filter) == 0 {
		return include, nil
	}
	var narrowed []string
	for _, pattern := range include {
		both, err := intersect([]string{pattern}, filter)
		if err != nil {
			return nil, err
		}
		// The filter only narrows: it cannot bring in what the set hides.
		narrowed = append(narrowed, slices.DeleteFunc(both, func(p string) bool { return glob.Hidden(p) != glob.Hidden(pattern) })...)
	}
	return narrowed, nil
}

// avoidOutputLinks spells out the first directory of a pattern in the root
// package. Bazel would follow a wildcard there into its output tree before it
// applied any exclude.
func (l *Lister) avoidOutputLinks(pattern string) ([]string, error) {
	first, rest, nested := strings.Cut(pattern, "/")
	if l.top.Path != "" || !glob.HasWildcard(first) || !nested && first != "**" {
		return []string{pattern}, nil
	}
	var patterns []string
	if first == "**" {
		var err error
		if patterns, err = l.avoidOutputLinks(cmp.Or(rest, "*")); err != nil {
			return nil, err
		}
		rest = pattern
	}
	for i := range l.top.Entries {
		e := &l.top.Entries[i]
		if e.Kind != workspace.Directory || !glob.Includes(first, e.Name) {
			continue
		}
		if sub, _, _ := l.enter(l.top, e, e.Name); sub == nil {
			continue
		}
		if glob.HasWildcard(e.Name) {
			return nil, fmt.Errorf("a glob takes the * in %q for a wildcard", e.Name)
		}
		patterns = append(patterns, e.Name+"/"+rest)
	}
	return patterns, nil
}

// hiddenExcludes returns what keeps the bare wildcards of a pattern from
// matching hidden names, as they do in Bazel.
func hiddenExcludes(pattern string) []string {
	var excludes []string
	segments := strings.Split(pattern, "/")
	for i, segment := range segments {
		with := func(replacement string) {
			excludes = append(excludes, strings.Join(slices.Concat(segments[:i], []string{replacement}, segments[i+1:]), "/"))
		}
		switch segment {
		case "*":
			with(".*")
		case "**":
			with("**/.*/**")
		}
	}
	return excludes
}

var (
	errTooIntricate  = errors.New("its patterns overlap with others in too intricate a way")
	errHiddenOverlap = errors.New("it shares hidden files with another pattern that has other excludes")
)

func checkExpressible(r region) error {
	for _, pattern := range r.include {
		if strings.Contains(pattern, "?") {
			return fmt.Errorf(`Bazel forbids the "?" in %q`, pattern)
		}
		for segment := range strings.SplitSeq(pattern, "/") {
			if glob.HasWildcard(segment) && strings.ContainsAny(segment, "()") {
				return fmt.Errorf("Bazel ignores the parentheses in the include %q", pattern)
			}
		}
	}
	for _, pattern := range r.exclude {
		if strings.Contains(pattern, "?") || glob.HasWildcard(pattern) && strings.ContainsAny(pattern, "()") {
			return fmt.Errorf(`Bazel misreads the parentheses or "?" in the exclude %q`, pattern)
		}
	}
	return nil
}
