package infer

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// broken is for a file that only other variants of a package have.
func (s *subject) broken(u use, in *Catalog, providers []int32) *diag.Diagnostic {
	where := ""
	if in.path != s.catalog.path {
		where = " of //" + in.path
	}
	having := in.variantsOf(providers)
	verb := "has"
	if len(having) > 1 {
		verb = "have"
	}
	return diag.Warningf(u.site(), "variant %s is broken: only %s%s %s %q", s.variant, spell.List(having), where, verb, u.name).
		Fix("Give the variant such a file, or import it on a condition. If something else has it there, say so in resolve.")
}

func (s *subject) outOfRole(u use, h *provider, role string) *diag.Diagnostic {
	return diag.Warningf(u.site(), "%s cannot use %q: it is in layer %s, which role %s lacks", s.name, u.name, h.layer, role).
		Fix("Move the file, or add the layer to that role.")
}

func takenByEach(u use) *diag.Diagnostic {
	return diag.Warningf(u.site(), "%q has a target of its own, by each, and so is in no library", u.module()).
		Fix("Move what is shared to a file that the patterns of each do not match, or add the file to the sources of the slot.")
}

func onlyForTests(u use, c candidate) *diag.Diagnostic {
	return diag.Warningf(u.site(), "production code imports %q, which only the role %s of //%s has", u.module(), c.role, c.catalog.path).
		Fix("Move the file. If something else is meant, name that, as with resolve = {%q: \"@repo//:target\"}.", u.module())
}

func ambiguousLayers(u use, having []*provider) *diag.Diagnostic {
	names := make([]string, len(having))
	for i, h := range having {
		names[i] = h.name
	}
	return diag.Warningf(u.site(), "several units have %q: %s", u.name, spell.List(names)).
		Fix("Choose one, as with uses = [%q], or with resolve = {%q: %q} for this variant.", having[0].layer, u.name, ":"+having[0].name)
}

func ambiguousPackages(u use, candidates []candidate) *diag.Diagnostic {
	names := make([]string, len(candidates))
	for i, c := range candidates {
		names[i] = "//" + c.catalog.path
		if c.role == "" {
			names[i] += ":" + c.provider.name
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
	return diag.Warningf(u.site(), "several places have %q: %s", u.module(), spell.List(names)).
		Fix("Choose one, as with resolve = {%q: %s}.", u.module(), choice)
}

func (s *search) explain(u use, missed miss) *diag.Diagnostic {
	c := missed.catalog
	if missed.hidden != nil {
		ref := label.Ref{Package: c.path, Name: missed.hidden.name}
		return diag.Warningf(u.site(), "only %s has %q, and it is not visible from //%s", ref, u.module(), s.catalog.path).
			Fix("Add %q to its visibility.", "//"+s.catalog.path+":__pkg__")
	}
	if !slices.ContainsFunc(missed.providers, func(h int32) bool { return !c.providers[h].isEach }) {
		return takenByEach(u)
	}
	if s.variantOf(c) == nil {
		having := c.variantsOf(missed.providers)
		return diag.Warningf(u.site(), "//%s has %q, but no variant that goes with %s", c.path, u.module(), s.variant).
			Fix("Choose one, as with deps = [variant_dep(%q, fallback = [%q])].", "//"+c.path, having[0])
	}
	return s.broken(u, c, missed.providers)
}

func nothingHas(u use, top string) *diag.Diagnostic {
	name := u.module()
	d := diag.Warningf(u.site(), "nothing has %q", name)
	if top == "" {
		return d.Fix("Correct the import, or put the file in a set. If the build makes it, write resolve = {%q: None}.", name)
	}
	if u.language.Separator != "" {
		name = top
	}
	return d.Fix("Correct the import, or name its target, as with resolve = {%q: \"@repo//:target\"}. None stands for nothing.", name)
}
