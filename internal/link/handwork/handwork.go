// Package handwork adds to a package's summary what people have written in its
// build file: rules of their own, edits to generated ones, and defaults.
package handwork

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/workspace"
)

// LayOver makes s, which holds the generated targets, describe the build file as
// it will be once it is merged.
func LayOver(s *summary.Package, survey *merge.Survey, w *workspace.Workspace) {
	s.Opaque = s.Opaque || survey.Opaque
	d := defaultsOf(survey, w.Defaults())
	generated := map[string]int{}
	for i := range s.Targets {
		t := &s.Targets[i]
		d.applyTo(t)
		if len(survey.Rules) > 0 {
			generated[t.Name] = i
		}
	}
	for _, written := range survey.Rules {
		if module := w.Repositories().Module; module != nil {
			written.Bzl = module.ModuleLabel(written.Bzl)
		}
		i, isWanted := generated[written.Name]
		switch {
		case isWanted && !written.Kept:
			edit(&s.Targets[i], written, d)
		case isWanted:
			kept := handWritten(written, d)
			kept.Generated, kept.Subject = true, s.Targets[i].Subject
			s.Targets[i] = kept
		case written.Stays():
			t := handWritten(written, d)
			outs := written.Attrs.Get("outs")
			s.Opaque = s.Opaque || !t.IsWellKnown() || outs != nil && outs.Partial
			s.Targets = append(s.Targets, t)
		}
	}
	if rest, isJava := strings.CutPrefix(s.Path, "java/"); isJava && w.Defaults().JavatestsSeeJava {
		for i := range s.Targets {
			specs := &s.Targets[i].Visibility.Specs
			*specs = append(slices.Clip(*specs), "//javatests/"+rest+":__pkg__")
		}
	}
}

// defaults are what a target has unless it says otherwise.
type defaults struct {
	visibility summary.Visibility
	testOnly   bool
}

func defaultsOf(survey *merge.Survey, workspace workspace.Defaults) defaults {
	d := defaults{summary.Visibility{Specs: workspace.Visibility}, workspace.TestOnly}
	if attr := survey.Defaults.Get("default_visibility"); attr != nil && !isNone(attr) {
		d.visibility = summary.Visibility{Specs: attr.Texts(), Unknown: attr.Partial}
	}
	if attr := survey.Defaults.Get("default_testonly"); attr != nil && !isNone(attr) {
		d.testOnly = isTrue(attr)
	}
	return d
}

func (d defaults) applyTo(t *summary.Target) {
	if len(t.Visibility.Specs) == 0 && !t.Visibility.Unknown {
		t.Visibility = d.visibilityOf(t)
	}
	t.TestOnly = t.TestOnly || d.testOnly && !t.DeniesTestOnly
}

// visibilityOf returns that of a target which sets none.
func (d defaults) visibilityOf(t *summary.Target) summary.Visibility {
	if t.Kind == "config_setting" {
		return summary.Visibility{Specs: []string{"//visibility:public"}}
	}
	return d.visibility
}

func isTrue(attr *merge.WrittenAttr) bool {
	number, _ := strconv.Atoi(attr.Atom)
	return attr.Atom == "True" || number != 0
}

// isNone reports whether an attribute is as good as not set.
func isNone(attr *merge.WrittenAttr) bool { return attr.Atom == "None" }

func handWritten(written merge.Written, d defaults) summary.Target {
	t := summary.Target{Name: written.Name, Kind: written.Kind, Bzl: written.Bzl, Site: written.Site, TestOnly: summary.IsTestKind(written.Kind)}
	d.applyTo(&t)
	edit(&t, written, d)
	t.Fixed, t.Visibility.Own = true, true
	if t.Kind == "package_group" {
		t.Visibility.Unknown, t.Group = true, groupOf(written)
	}
	if !t.IsWellKnown() && !written.Marked {
		// A macro may give its arguments to any rule, or to none.
		t.Visibility.Unknown = true
		for i := range t.Deps {
			t.Deps[i].Sure = false
		}
	}
	return t
}

// groupOf returns nil unless all of the group can be read.
func groupOf(written merge.Written) *summary.PackageGroup {
	if written.Starred || slices.ContainsFunc(written.Attrs, func(attr merge.WrittenAttr) bool { return attr.Partial }) {
		return nil
	}
	return &summary.PackageGroup{Packages: written.Attrs.Texts("packages"), Includes: written.Attrs.Texts("includes")}
}

// edit applies a person's attributes to t.
func edit(t *summary.Target, written merge.Written, d defaults) {
	t.Outs = append(t.Outs, written.Outs()...)
	t.Visibility.Unknown = t.Visibility.Unknown || written.Starred
	for i := range written.Attrs {
		attr := &written.Attrs[i]
		switch {
		case attr.Name == "testonly":
			isSet := isTrue(attr) || isNone(attr) && d.testOnly
			t.TestOnly = isSet || summary.IsTestKind(t.Kind) || t.TestOnly && t.Generated && !attr.Kept
			t.Fixed = attr.Kept
		case attr.Name == "visibility" && isNone(attr) && !attr.Owned:
			t.Visibility = d.visibilityOf(t)
			t.Visibility.Unknown = t.Visibility.Unknown || written.Starred
		case attr.Name == "visibility":
			var specs []string
			if attr.Owned {
				specs = slices.Clip(t.Visibility.Specs)
			}
			t.Visibility = summary.Visibility{Specs: append(specs, attr.Texts()...), Unknown: attr.Partial, Own: true}
		default:
			editDeps(t, attr, written.Site.File)
		}
	}
}

func editDeps(t *summary.Target, attr *merge.WrittenAttr, file string) {
	inAttr := func(dep summary.Dep) bool { return dep.Attr == attr.Name }
	if attr.Kept {
		t.Deps = slices.DeleteFunc(t.Deps, inAttr)
	} else if !attr.Owned && t.Fills(attr.Name) {
		return // vsgen adopts the attribute, or else refuses the file
	}
	for _, condition := range attr.Conditions {
		t.Deps = append(t.Deps, summary.Dep{Label: condition.Text, Site: syntax.Site(file, condition.At), Sure: true, ByHand: true})
	}
	for _, item := range attr.Items {
		if dep, ok := summary.DepOf(attr.Name, item.Text); ok {
			dep.Site, dep.Conditional, dep.ByHand = syntax.Site(file, item.At), item.Conditional, true
			t.Deps = append(t.Deps, dep)
		}
	}
}

// Deps yields the labels that people have written in a build file, each with the name of its rule.
func Deps(survey *merge.Survey) iter.Seq2[string, summary.Dep] {
	return func(yield func(string, summary.Dep) bool) {
		for _, written := range survey.Rules {
			var t summary.Target
			edit(&t, written, defaults{})
			for _, dep := range t.Deps {
				if !yield(written.Name, dep) {
					return
				}
			}
		}
	}
}
