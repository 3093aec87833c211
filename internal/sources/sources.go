// Package sources finds the files that a package's sets stand for, as a list or
// as globs that Bazel resolves to the same list. Its paths are relative to the
// package.
package sources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/glob"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// maxEntries bounds one scan, which links that fan out could make endless in practice.
const maxEntries = 2_000_000

// A Lister lists the sources of one package. It scans each source directory
// once for each set of patterns, however many units share it.
type Lister struct {
	// Found collects what is wrong or doubtful about the files.
	Found diag.List

	top      *workspace.Dir
	scans    map[scanKey]*scan
	warned   map[string]bool
	ownFiles []string
}

// NewLister returns a lister for the package in dir.
func NewLister(dir *workspace.Dir) *Lister { return &Lister{top: dir} }

// Files returns the labels that files stands for: those of files, and those
// that the sets name. There may be repeats, and the caller may change the slice.
func (l *Lister) Files(files *model.Files) []string {
	var labels []string
	for _, set := range files.Sets() {
		for _, dir := range set.Dirs() {
			found := l.scan(set, dir).files
			if len(files.Include)+len(files.Exclude) == 0 {
				labels = append(labels, found...)
				continue
			}
			for _, file := range found {
				if narrowed(files, dir, strings.TrimPrefix(file, ":")) {
					labels = append(labels, file)
				}
			}
		}
		labels = append(labels, l.srcs(set, files)...)
	}
	return labels
}

// Set returns the labels of one set, as [Lister.Files] does.
func (l *Lister) Set(set model.Set) []string {
	var labels []string
	for _, dir := range set.Dirs() {
		labels = append(labels, l.scan(set, dir).files...)
	}
	return append(labels, l.srcs(set, &model.Files{})...)
}

// IsEmpty reports whether a set has neither files nor labels.
func (l *Lister) IsEmpty(set model.Set) bool {
	empty := len(l.srcs(set, &model.Files{})) == 0
	for _, dir := range set.Dirs() {
		empty = len(l.scan(set, dir).files) == 0 && empty
	}
	return empty
}

// narrowed reports whether a file under dir passes the patterns of ctx.files.
func narrowed(files *model.Files, dir, file string) bool {
	below, _ := relpath.Below(dir, file)
	included := len(files.Include) == 0 || slices.ContainsFunc(files.Include, func(p string) bool { return glob.Matches(p, below) })
	return included && excludedBy(files.Exclude, dir, file) == ""
}

// excludedBy returns the first of the patterns, which are relative to dir, that removes file.
func excludedBy(patterns []string, dir, file string) string {
	for _, pattern := range patterns {
		if glob.Excludes(relpath.Join(dir, pattern), file) {
			return pattern
		}
	}
	return ""
}

// srcs returns a set's single files and labels. The patterns of ctx.files see a
// label's name, so that a generated ":version.h" is told apart like any header.
func (l *Lister) srcs(set model.Set, files *model.Files) []string {
	return slices.DeleteFunc(set.Srcs(), func(src string) bool {
		name := src
		if parsed, err := label.Parse(src); err == nil {
			name = parsed.Name
		}
		return !label.Is(src) && !l.checkFile(set, src) || !narrowed(files, "", name)
	})
}

func (l *Lister) checkFile(set model.Set, file string) bool {
	site := func() *diag.Site { return set.Origin("srcs", file) }
	switch at := l.locate(file, site); {
	case at.failed:
	case at.barrier != nil:
		l.warnOf(at.barrier, site)
	case at.entry == nil:
		l.report(diag.Errorf(site(), "there is no file %s", l.inWorkspace(file)).
			Fix("If a rule generates it, write it as a label: %q.", ":"+file))
	case at.entry.Kind != workspace.File:
		l.report(diag.Errorf(site(), "%s is not a file", l.inWorkspace(file)).Fix("List a directory in src_dirs."))
	default:
		return true
	}
	return false
}

// A scan is the files under one source directory that pass one set's patterns.
type scan struct {
	files []string // as labels
	// blocked says that the directory itself is out of the package's reach.
	blocked bool
	// holes are what was left out although Bazel's glob would take it.
	holes []string

	dir              string
	include, exclude []string
	site             func() *diag.Site
	entries          int
}

type scanKey struct{ dir, patterns string }

func (l *Lister) scan(set model.Set, dir string) *scan {
	include, exclude := set.Include(), set.Exclude()
	key := scanKey{dir: dir}
	if len(include)+len(exclude) > 0 {
		key.patterns = fmt.Sprintf("%q %q", include, exclude)
	}
	if s := l.scans[key]; s != nil {
		return s
	}
	s := &scan{dir: dir, include: include, exclude: exclude, site: func() *diag.Site { return set.Origin("src_dirs", dir) }}
	if l.scans == nil {
		l.scans = map[scanKey]*scan{}
	}
	l.scans[key] = s
	switch at := l.locate(dir, s.site); {
	case at.barrier != nil:
		s.blocked = true
		l.warnOf(at.barrier, s.site)
	case at.dir != nil:
		l.descend(s, at.dir, dir)
		l.checkPatterns(set, "include", dir, include)
		l.checkPatterns(set, "exclude", dir, exclude)
	case at.entry != nil && at.entry.Kind == workspace.File:
		l.report(diag.Errorf(s.site(), "%s is a file, not a directory", l.inWorkspace(dir)).Fix(`List it in srcs: {"srcs": [...]}.`))
	}
	return s
}

// checkPatterns warns of the two ways in which a pattern is often meant to match, and cannot.
func (l *Lister) checkPatterns(set model.Set, property, dir string, patterns []string) {
	for _, pattern := range patterns {
		var remedy string
		rest, repeatsDir := relpath.Below(dir, pattern)
		switch {
		case dir != "" && repeatsDir && rest != "" && l.Missing(relpath.Join(dir, dir)):
			remedy = fmt.Sprintf("Patterns are relative to the source directory: write %q.", rest)
		case !glob.HasWildcard(pattern) && l.locate(relpath.Join(dir, pattern), nil).dir != nil:
			remedy = fmt.Sprintf("Patterns match files, and that is a directory: write %q.", pattern+"/**")
		default:
			continue
		}
		l.reportOnce(property+" "+pattern, diag.Warningf(set.Origin(property, pattern), "%s %q matches nothing in %s", property, pattern, l.inWorkspace(dir)).Fix("%s", remedy))
	}
}

func (l *Lister) descend(s *scan, d *workspace.Dir, path string) {
	if s.entries += len(d.Entries); s.entries > maxEntries {
		l.reportOnce("limit "+s.dir, diag.Errorf(s.site(), "%s passes the limit of %d files under one source directory", l.inWorkspace(s.dir), maxEntries))
		return
	}
	s.files = slices.Grow(s.files, len(d.Entries))
	for i := range d.Entries {
		e := &d.Entries[i]
		file := relpath.Join(path, e.Name)
		if e.Kind == workspace.Other || !s.reaches(file, e) {
			continue
		}
		sub, b, err := l.enter(d, e, file)
		switch {
		case err != nil:
			l.reportOnce(file, diag.From(err, s.site())...)
		case b != nil:
			l.warnOf(b, s.site)
			if b.hole != "" {
				s.holes = append(s.holes, b.hole)
			}
		case sub != nil:
			l.descend(s, sub, file)
		default:
			if err := label.CheckName(file); err != nil {
				l.reportOnce(file, diag.Errorf(s.site(), "Bazel cannot refer to the file %q: %v", l.inWorkspace(file), err).
					Fix("Rename it, or leave it out with exclude; * stands for any character there."))
			}
			s.files = append(s.files, label.OfFile(file))
		}
	}
}

// reaches reports whether the patterns take a file, or could take one under a directory.
func (s *scan) reaches(path string, e *workspace.Entry) bool {
	if len(s.include)+len(s.exclude) == 0 {
		return e.Name[0] != '.'
	}
	below, _ := relpath.Below(s.dir, path)
	if e.Kind == workspace.File {
		return includes(s.include, below) && excludedBy(s.exclude, s.dir, path) == ""
	}
	return slices.ContainsFunc(orEverything(s.include), func(p string) bool { return glob.Enters(p, below) }) &&
		!slices.ContainsFunc(s.exclude, func(p string) bool { return glob.ExcludesAll(p, below) })
}

func includes(patterns []string, path string) bool {
	return slices.ContainsFunc(orEverything(patterns), func(p string) bool { return glob.Includes(p, path) })
}

func orEverything(patterns []string) []string {
	if len(patterns) == 0 {
		return []string{glob.Everything}
	}
	return patterns
}

func (l *Lister) inWorkspace(path string) string {
	return relpath.Display(relpath.Join(l.top.Path, path))
}

func (l *Lister) report(d ...*diag.Diagnostic) { l.Found = append(l.Found, d...) }

func (l *Lister) reportOnce(key string, d ...*diag.Diagnostic) {
	if l.warned == nil {
		l.warned = map[string]bool{}
	}
	if !l.warned[key] {
		l.warned[key] = true
		l.report(d...)
	}
}
