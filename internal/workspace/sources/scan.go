package sources

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// maxEntries bounds one scan, which links that fan out could make endless in practice.
const maxEntries = 2_000_000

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

func (l *Lister) descend(s *scan, d *workspace.Dir, path string) {
	s.entries += len(d.Entries)
	if s.entries > maxEntries {
		d := diag.Errorf(s.site(), "%s passes the limit of %d files under one source directory", l.inWorkspace(s.dir), maxEntries)
		l.reportOnce("limit "+s.dir, d)
		return
	}
	s.files = slices.Grow(s.files, len(d.Entries))
	for i := range d.Entries {
		e := &d.Entries[i]
		file := relpath.Join(path, e.Name)
		if e.Kind == workspace.Other || !s.reaches(file, e) || l.leavesToGit(d, e, file) {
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
