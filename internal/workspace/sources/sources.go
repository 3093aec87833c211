// Package sources finds the files that a package's sets stand for, as a list or
// as globs that Bazel resolves to the same list. Its paths are relative to the
// package.
package sources

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
)

// A Lister lists the sources of one package. It scans each source directory
// once for each set of patterns, however many units share it.
type Lister struct {
	// Found collects what is wrong or doubtful about the files.
	Found diag.List
	// IsLeftover, if set, reports whether all that makes a directory a package
	// is a build file with nothing of a person's in it.
	IsLeftover func(*workspace.Dir) bool

	top       *workspace.Dir
	scans     map[scanKey]*scan
	warned    map[string]bool
	ownFiles  []string
	git       gitState
	hiders    map[*element.Element]map[string]string
	outputs   map[string]output
	consulted map[string]contents
}

// NewLister returns a lister for the package in dir.
func NewLister(dir *workspace.Dir) *Lister { return &Lister{top: dir} }

// Files returns the labels that files stands for: those of files, and those
// that the sets name. There may be repeats, and the caller may change the slice.
func (l *Lister) Files(files *model.Files) []string {
	var labels []string
	for _, set := range files.Sets() {
		for _, dir := range set.Dirs() {
			labels = l.appendUnder(labels, set, dir, files)
		}
		labels = append(labels, l.srcs(set, files)...)
	}
	return labels
}

func (l *Lister) appendUnder(labels []string, set model.Set, dir string, files *model.Files) []string {
	found := l.under(set, dir)
	if len(files.Include)+len(files.Exclude) == 0 {
		return append(labels, found...)
	}
	for _, file := range found {
		if glob.Narrows(files.Include, files.Exclude, dir, strings.TrimPrefix(file, ":")) {
			labels = append(labels, file)
		}
	}
	return labels
}

// List is that of [model.Disk].
func (l *Lister) List(files *model.Files, options model.Options) []model.File {
	l.Configure(options)
	var listed []model.File
	for _, set := range files.Sets() {
		for _, dir := range set.Dirs() {
			for _, file := range l.Listing(l.appendUnder(nil, set, dir, files)) {
				below, _ := relpath.Below(dir, label.NameOf(file))
				listed = append(listed, model.File{Path: file, Relative: below, Set: set})
			}
		}
		for _, src := range l.srcs(set, files) {
			if !label.Is(src) {
				listed = append(listed, model.File{Path: src, Relative: relpath.BelowInnermost(set.Dirs(), src), Set: set})
			}
		}
	}
	slices.SortStableFunc(listed, func(a, b model.File) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(listed, func(a, b model.File) bool { return a.Path == b.Path })
}

// Set returns the labels of one set, as [Lister.Files] does.
func (l *Lister) Set(set model.Set) []string {
	var labels []string
	for _, dir := range set.Dirs() {
		labels = append(labels, l.under(set, dir)...)
	}
	return append(labels, l.srcs(set, &model.Files{})...)
}

// IsEmpty reports whether a set has neither files nor labels.
func (l *Lister) IsEmpty(set model.Set) bool {
	count := len(l.srcs(set, &model.Files{}))
	for _, dir := range set.Dirs() {
		count += len(l.under(set, dir)) // every one is scanned, for what is wrong in it
	}
	return count == 0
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
		if label.Is(src) && l.hidden(set)[src] != "" || !label.Is(src) && !l.checkFile(set, src) {
			return true
		}
		return !glob.Narrows(files.Include, files.Exclude, "", label.NameOf(src))
	})
}

func (l *Lister) checkFile(set model.Set, file string) bool {
	site := func() *diag.Site { return set.Origin("srcs", file) }
	if l.IsOutput(file) {
		return true
	}
	l.git.name(file)
	switch at := l.locate(file, site); {
	case at.failed:
	case at.barrier != nil:
		l.warnOf(at.barrier, site)
	case at.entry == nil:
		l.report(l.NoFile(file, site()))
	case at.entry.Kind != workspace.File:
		l.report(diag.Errorf(site(), "%s is not a file", l.inWorkspace(file)).Fix("List a directory in src_dirs."))
	default:
		return true
	}
	return false
}

// NoFile returns the error for a file that is named at site, and does not exist.
func (l *Lister) NoFile(file string, site *diag.Site) *diag.Diagnostic {
	return diag.Errorf(site, "there is no file %s%s", l.inWorkspace(file), l.hint("", file)).
		Fix("If a rule generates it, write it as a label: %q.", ":"+file)
}

// hint names the file beside a missing one that is nearest to it. Both are relative to dir.
func (l *Lister) hint(dir, missing string) string {
	parent, name := relpath.Split(missing)
	at := l.locate(relpath.Join(dir, parent), nil)
	if at.dir == nil {
		return ""
	}
	// An extension that all share would make any two short names look alike.
	extension := path.Ext(name)
	var stems, others []string
	for _, e := range at.dir.Entries {
		if stem, same := strings.CutSuffix(e.Name, extension); e.Kind == workspace.File && same {
			stems = append(stems, stem)
		} else if e.Kind == workspace.File && strings.EqualFold(strings.TrimSuffix(e.Name, path.Ext(e.Name)), strings.TrimSuffix(name, extension)) {
			others = append(others, e.Name)
		}
	}
	if nearest := spell.Nearest(strings.TrimSuffix(name, extension), stems); nearest != "" {
		return spell.Suggest(relpath.Join(parent, nearest+extension))
	}
	if len(others) > 0 {
		return spell.Suggest(relpath.Join(parent, others[0]))
	}
	return ""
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
