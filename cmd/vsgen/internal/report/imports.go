package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// imports shows the import behind each label that one gives to an attribute, or to any if that is "".
func (x *explainer) imports(attr string) {
	if x.target == nil {
		return
	}
	name := cmp.Or(x.target.Actual(), x.target).Name
	inferred := slices.DeleteFunc(slices.Clone(x.Disk.Linked().Inferred[name]), func(dep link.Inferred) bool {
		return attr != "" && attr != "uses" && attr != dep.Attr
	})
	if len(inferred) > 0 {
		x.printf("\n%s\n", x.style.bold("from imports"))
	}
	slices.SortStableFunc(inferred, func(a, b link.Inferred) int { return syntax.CompareItems(a.Label, b.Label) })
	for _, dep := range inferred {
		x.printf("  %s, for %q at %s\n", dep.Label, dep.Import, dep.Site)
	}
	if slices.Contains([]string{"", "deps", summary.PrivateDeps, "uses"}, attr) {
		x.decisions(x.Disk.Decisions(name))
	}
}

// decisions shows the condition that has kept or dropped each import.
func (x *explainer) decisions(decisions []infer.Decision) {
	if len(decisions) > 0 {
		x.printf("\n%s\n", x.style.bold("imports under conditions"))
	}
	fates := map[imports.Truth]string{imports.True: "kept", imports.Unknown: "optional", imports.False: "dropped"}
	for _, d := range decisions {
		where, truth := "under", d.Truth
		if d.By.Negated {
			where, truth = "in a branch after", truth.Not()
		}
		test := printable(strings.Join(strings.Fields(d.By.Test), " "))
		x.printf("  %s: %q at %s, %s %s, which is %s\n", fates[d.Truth], d.Import, d.Site, where, test, truth)
	}
}

// inferredFor returns the labels that the imports of a target give, sorted.
func (p Package) inferredFor(target string) []string {
	var labels []string
	for _, dep := range p.Disk.Linked().Inferred[target] {
		labels = append(labels, dep.Label)
	}
	slices.SortFunc(labels, syntax.CompareItems)
	return slices.Compact(labels)
}

// importFindings returns the warnings about imports, and the declared dependencies that none needs.
func (p Package) importFindings() []string {
	var findings []string
	for _, d := range p.Disk.ImportWarnings() {
		findings = append(findings, fmt.Sprintf("%s: %s", d.Site, d.Message))
	}
	// One call declares a dependency for many units. It is needless only if all can do without it.
	needed := map[string]bool{}
	var declared []string
	for _, s := range p.Model.SourceSets() {
		p.eachDeclared(s, func(finding *diag.Diagnostic, isNeeded bool) {
			text, _, _ := strings.Cut(finding.Error(), "\n")
			needed[text] = needed[text] || isNeeded || !s.Infers()
			declared = append(declared, text)
		})
	}
	findings = append(findings, slices.DeleteFunc(declared, func(text string) bool { return needed[text] })...)
	return once.Each(findings)
}

func (p Package) eachDeclared(s *model.SourceSet, visit func(finding *diag.Diagnostic, isNeeded bool)) {
	if !p.Disk.Infers() {
		return
	}
	inferred := p.Disk.Linked().Inferred[s.Name()]
	gives := func(prefix string) bool {
		return slices.ContainsFunc(inferred, func(dep link.Inferred) bool { return dep.Label == prefix || strings.HasPrefix(dep.Label, prefix+":") })
	}
	uses, deps := s.Element.Property("uses"), s.Element.Property("deps")
	layers, _ := s.Element.Peek(uses).(value.List)
	for _, used := range s.Uses() {
		if layer := value.String(used.Unit.Layer); slices.Contains(layers.Texts(), used.Unit.Layer) {
			visit(diag.Errorf(s.Element.Origin(uses, layer), "no import needs %s in uses", layer), gives(":"+used.Name()))
		}
	}
	for _, text := range s.Deps() {
		visit(diag.Errorf(s.Element.Origin(deps, value.String(text)), "no import needs %q in deps", text), gives(label.Shorten(text)))
	}
	for _, dep := range s.VariantDeps() {
		visit(diag.Errorf(dep.Site, "no import needs %s", dep), gives("//"+dep.Path()))
	}
}
