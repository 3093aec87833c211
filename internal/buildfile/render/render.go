// Package render turns the targets of a finished model into syntax, filling in
// what the model only describes: the files on disk, and other packages' labels.
package render

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// maxItems keeps a build file within what vsgen itself would read back.
const maxItems = 1_500_000

// An Input is a package that has been linked.
type Input struct {
	Model *model.Package
	// Targets are the model's, as linking has left them.
	Targets []*model.Target
	// Replaced holds, by name, the targets in whose place Targets has an alias.
	Replaced map[string]*model.Target
	Lister   *sources.Lister
	Labels   *distinct.Package
	// Lookup gives the summaries that linking went by. It has reported their errors.
	Lookup model.Lookup
	// Module, if set, says what other modules are called here.
	Module *bzlmod.Module
}

// Rules renders the targets. The diagnostics include those of the lister.
func Rules(in Input) ([]*merge.Rule, diag.List) {
	r := &renderer{pkg: in.Model.Path(), glob: in.Model.Options().Glob, lister: in.Lister, labels: in.Labels, lookup: in.Lookup}
	if in.Module != nil && in.Module.Renames() {
		r.renaming = in.Module
	}
	for _, s := range in.Model.SourceSets() {
		r.checkHasSources(s)
	}
	for _, slot := range in.Model.Slots() {
		if own, has := slot.Sources(); has && r.lister.IsEmpty(own) && r.lister.Found.Err() == nil {
			r.found = append(r.found, diag.Warningf(own.Element.Site(), "the sources of slot %q hold no file", slot.Declared).
				Fix("Correct their paths, which start at the package."))
		}
	}
	if len(in.Targets) == 0 && len(in.Model.Declarations()) == 0 {
		r.found = append(r.found, diag.Warningf(r.lister.ConfigSite(), "this file gives no targets").
			Fix(`Give a variant some layers, as with variants.variant("name", roles = {"production": ["main"]}).`))
	}
	rules := make([]*merge.Rule, 0, len(in.Targets))
	for _, t := range in.Targets {
		r.checkPluginSets(t)
		rule := r.rule(t)
		if replaced := in.Replaced[t.Name]; replaced != nil {
			written := r.items
			rule.Replaces = r.rule(replaced)
			r.items = written
		}
		rules = append(rules, rule)
		if r.items > maxItems {
			r.found = append(r.found, diag.Errorf(t.Site, "the build file passes the limit of %d list items", maxItems).
				Fix(`Split the package, or use vsgen.options(srcs = "glob").`))
			break
		}
	}
	r.lister.CheckLiterals(sources.SetsUnder(in.Model.Elements().Roots()...))
	r.lister.WarnOfIgnored()
	return rules, slices.Concat(r.lister.Found, r.found)
}

type renderer struct {
	pkg    string
	glob   bool
	lister *sources.Lister
	labels *distinct.Package
	lookup model.Lookup
	// renaming is the module, if it gives any of its dependencies another name.
	renaming *bzlmod.Module
	items    int
	// symbols are those of the rule under way.
	symbols []merge.Symbol
	found   diag.List
}

func (r *renderer) rule(t *model.Target) *merge.Rule {
	if r.lister.IsFile(t.Name) {
		r.found = append(r.found, diag.Errorf(t.Site, "the %s %s and the source file %s have one name", t.Kind, t.Name, relpath.Join(r.pkg, t.Name)).
			Fix("Rename one of them: the target would hide the file."))
	}
	rule := &merge.Rule{Kind: t.Kind, Name: t.Name, Bzl: r.apparent(t.Bzl), Site: t.Site, Attrs: make([]merge.Attr, 0, len(t.Attrs))}
	for _, entry := range t.Attrs {
		if value.IsEmpty(entry.Value) {
			continue
		}
		if attr := r.attr(t, entry); len(attr.Operands)+len(attr.Texts) > 0 {
			rule.Attrs = append(rule.Attrs, attr)
		}
	}
	slices.SortFunc(rule.Attrs, func(a, b merge.Attr) int { return syntax.CompareAttrs(t.Kind, a.Name, b.Name) })
	rule.Symbols, r.symbols = r.symbols, nil
	return rule
}

func (r *renderer) attr(t *model.Target, entry value.Entry) merge.Attr {
	name := entry.Key
	a := attribute{renderer: r, Attr: merge.Attr{Name: name, Sorted: syntax.IsSorted(t.Kind, name)}}
	if _, isDict := entry.Value.(value.Dict); !isDict {
		a.IsList = !value.Overrides("", entry.Value)
		a.Labels = syntax.HoldsLabels(t.Kind, name) || name == "hdrs"
		a.Distinct = a.IsList && label.ReadingOf(name) == label.Labels
	}
	a.Distinct = a.Distinct || a.IsList && a.Labels && a.Sorted
	parts := a.parts(r.withApparentNames(entry.Value), true)
	a.ByFile = a.Distinct && r.labels.HasOutputs() && takesEachFileOnce(t, name)
	texts := soleTexts(parts)
	if texts != nil && (!a.Distinct || !a.ByFile && r.labels.ArePlainlyDistinct(texts)) {
		a.Texts = texts
		return a.Attr
	}
	a.Operands = a.operands(parts)
	if !a.Distinct {
		return a.Attr
	}
	given := r.labels.NewSet(a.ByFile)
	a.Operands = given.Among(a.Operands)
	for _, text := range *given.Doubtful {
		r.found = append(r.found, diag.Warningf(t.Site, "%s of %s may get %q twice, which Bazel refuses", name, t.Name, text).
			Fix("Give it in one place: in the list, or in one select with a branch for each case."))
	}
	return a.Attr
}

// takesEachFileOnce reports whether an attribute lists what to compile. A label
// that $(location ...) may ask for must stay, so such a target is left alone.
func takesEachFileOnce(t *model.Target, attr string) bool {
	locates := false
	value.Walk(t.Attrs, func(leaf value.Value) {
		text, _ := leaf.(value.String)
		label.MapLocations(string(text), func(located string) string {
			locates = true
			return located
		})
	})
	return !locates && (attr == "srcs" || strings.HasSuffix(attr, "hdrs"))
}
