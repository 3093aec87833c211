package infer

import (
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/internal/imports"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// module returns the name to speak of: a member may be no file.
func (s *source) module(m mention) string {
	if !m.is(imports.Member) {
		return m.name
	}
	end := strings.LastIndex(m.name, s.language.Separator)
	if strings.Trim(m.name[:end], s.language.Separator) == "" {
		return m.name
	}
	return m.name[:end]
}

// broken is for a file that only other variants of a package have.
func (s *subject) broken(src *source, m mention, in *Catalog, holders []int32) *diag.Diagnostic {
	where := ""
	if in.path != s.catalog.path {
		where = " of //" + in.path
	}
	having := in.variantsOf(holders)
	verb := "has"
	if len(having) > 1 {
		verb = "have"
	}
	return diag.Warningf(src.siteOf(m), "variant %s is broken: only %s%s %s %q", s.variant, spell.List(having), where, verb, m.name).
		Fix("Give the variant such a file, or import it on a condition. If something else has it there, say so in resolve.")
}

func (s *subject) outOfRole(src *source, m mention, h *holder, role string) *diag.Diagnostic {
	return diag.Warningf(src.siteOf(m), "%s cannot use %q: it is in layer %s, which role %s lacks", s.name, m.name, h.layer, role).
		Fix("Move the file, or add the layer to that role.")
}

func ambiguousLayers(src *source, m mention, having []*holder) *diag.Diagnostic {
	names := make([]string, len(having))
	for i, h := range having {
		names[i] = h.name
	}
	return diag.Warningf(src.siteOf(m), "several units have %q: %s", m.name, spell.List(names)).
		Fix("Choose one, as with uses = [%q], or with resolve = {%q: %q} for this variant.", having[0].layer, m.name, ":"+having[0].name)
}

func ambiguousPackages(src *source, m mention, candidates []candidate) *diag.Diagnostic {
	names := make([]string, len(candidates))
	for i, c := range candidates {
		if names[i] = "//" + c.catalog.path; c.role == "" {
			names[i] += ":" + c.holder.name
		}
	}
	choice := fmt.Sprintf("%q", names[0])
	switch role := candidates[0].role; role {
	case "":
	case "production":
		choice = fmt.Sprintf("variant_dep(%s)", choice)
	default:
		choice = fmt.Sprintf("variant_dep(%s, role = %q)", choice, role)
	}
	return diag.Warningf(src.siteOf(m), "several places have %q: %s", src.module(m), spell.List(names)).
		Fix("Choose one, as with resolve = {%q: %s}.", src.module(m), choice)
}

func (s *search) explain(src *source, m mention, missed miss) *diag.Diagnostic {
	c := missed.catalog
	if missed.hidden != nil {
		ref := label.Ref{Package: c.path, Name: missed.hidden.name}
		return diag.Warningf(src.siteOf(m), "only %s has %q, and it is not visible from //%s", ref, src.module(m), s.catalog.path).
			Fix("Add %q to its visibility.", "//"+s.catalog.path+":__pkg__")
	}
	if s.variantOf(c) == nil {
		having := c.variantsOf(missed.holders)
		return diag.Warningf(src.siteOf(m), "//%s has %q, but no variant that goes with %s", c.path, src.module(m), s.variant).
			Fix("Choose one, as with deps = [variant_dep(%q, fallback = [%q])].", "//"+c.path, having[0])
	}
	return s.broken(src, m, c, missed.holders)
}

func nothingHas(f *openFile, m mention, top string) *diag.Diagnostic {
	name := f.module(m)
	d := diag.Warningf(f.siteOf(m), "nothing has %q", name)
	if top == "" {
		return d.Fix("Correct the import, or put the file in a set. If the build makes it, write resolve = {%q: None}.", name)
	}
	if f.language.Separator != "" {
		name = top
	}
	return d.Fix("Correct the import, or name its target, as with resolve = {%q: \"@repo//:target\"}. None stands for nothing.", name)
}
