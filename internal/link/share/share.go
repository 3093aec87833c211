// Package share prepares the summary of a package that builds a thing once when
// several variants would build the same, and makes the aliases that follow.
//
// Two parts are the same if their targets would be, apart from their names and
// once their dependencies are shared too. This package digests all that a target
// says besides its dependencies, and marks the parts that must stay apart. The
// dependencies may lead to other packages, so package link does the comparing.
package share

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/standin"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// Describe gives the targets of s their shapes. It comes before the hand-written
// part of the summary is laid over it.
func Describe(s *summary.Package, pkg *model.Package, lister *sources.Lister, survey *merge.Survey) {
	targets := pkg.Targets()
	d := describer{glob: pkg.Options().Glob, lister: lister, mentions: newMentions(s)}
	d.vacant = vacantDirs(s, pkg, lister, survey)
	for i, t := range targets {
		d.describe(&s.Targets[i], t)
	}
	for _, written := range survey.Rules {
		for _, attr := range written.Attrs {
			for _, item := range attr.Items {
				d.mentions.note(written.Name, attr.Name, item.Text)
			}
		}
	}
	edits := map[string]merge.Written{}
	for _, written := range survey.Rules {
		edits[written.Name] = written
	}
	for i := range s.Parts {
		part := &s.Parts[i]
		for _, at := range part.Targets {
			name := targets[at].Name
			if written, edited := edits[name]; edited && staysEdited(written, targets[at], &s.Targets[at]) {
				part.Apart = name + " has a hand edit"
			} else if why := d.mentions.of[name]; why != "" && !part.Grouping {
				part.Apart = cmp.Or(part.Apart, why)
			}
		}
	}
}

// staysEdited reports whether a rule has a hand edit after the merge, which
// adopts an added attribute that vsgen writes too.
func staysEdited(written merge.Written, t *model.Target, summarized *summary.Target) bool {
	return written.Kept || written.Altered || slices.ContainsFunc(written.Attrs, func(attr merge.WrittenAttr) bool {
		if summarized.Fills(attr.Name) {
			return false
		}
		v, _ := t.Attrs.Get(attr.Name)
		return !slices.ContainsFunc(value.Operands(v), func(operand value.Value) bool {
			_, isDeps := operand.(*model.Deps) // which has come to nothing
			return !isDeps && !value.IsEmpty(operand)
		})
	})
}

// vacantDirs returns the source directories that hold nothing, as those of {trait}
// often do. That one is on a search path makes no difference.
func vacantDirs(s *summary.Package, pkg *model.Package, lister *sources.Lister, survey *merge.Survey) map[string]bool {
	vacant := map[string]bool{}
	if pkg.Options().Glob {
		return vacant // a file could come without a run
	}
	// Generated files may lie in a directory that the source tree lacks.
	names := slices.Collect(lister.Outputs())
	for _, set := range sources.SetsUnder(pkg.Elements().Roots()...) {
		for _, dir := range set.Dirs() {
			vacant[dir] = dir != ""
		}
		for _, src := range lister.Set(set) {
			names = append(names, label.NameOf(src))
		}
	}
	for _, t := range s.Targets {
		names = append(names, t.Outs...)
		for _, dep := range t.Deps {
			names = append(names, label.NameOf(dep.Label))
		}
	}
	for _, written := range survey.Rules {
		for _, attr := range written.Attrs {
			for _, text := range attr.Texts() {
				names = append(names, label.NameOf(text))
			}
		}
	}
	filled := map[string]bool{}
	for _, name := range names {
		for dir := name; dir != "" && !filled[dir]; dir, _ = relpath.Split(dir) {
			filled[dir] = true
			delete(vacant, dir)
		}
	}
	return vacant
}

// Alias returns what takes the place of t, which is the same as the target called actual.
func Alias(t *model.Target, actual string) *model.Target {
	alias := *t
	alias.Bzl, alias.Attrs = "", standin.Attrs(t.Attrs)
	if t.IsTest() {
		// Bazel runs no test through an alias.
		alias.Kind, alias.Attrs = "test_suite", alias.Attrs.With("tests", value.Strings(":"+actual))
		return &alias
	}
	alias.Kind, alias.Attrs = "alias", alias.Attrs.With("actual", value.String(":"+actual))
	if t.IsTestOnly() {
		alias.Attrs = alias.Attrs.With("testonly", value.Bool(true))
	}
	return &alias
}
