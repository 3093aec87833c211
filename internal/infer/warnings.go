package infer

import (
	"fmt"
	"slices"
	"strings"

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

func onlyCompiled(u use, in *Catalog, file string) *diag.Diagnostic {
	return diag.Warningf(u.site(), "%q is compiled in //%s, and no target gives it to be included", u.name, in.path).
		Fix(`If it is only ever included, exclude it from its set, and add sets = {"textual_hdrs": {"srcs": [%[1]q]}}.`+"\n  "+
			`If it is compiled too, give its unit attrs = {"textual_hdrs": [%[1]q], "alwayslink": False}.`, file)
}

func hidesStandard(h held) *diag.Diagnostic {
	root := strings.TrimSuffix(h.Path, "/"+h.Relative)
	site := &diag.Site{File: h.Path}
	return diag.Warningf(site, "this file hides <%s> from the unit and all its users, since %s is on the include path", h.Relative, root).
		Fix(`Rename it, or give its set an "import_root" further up. If it is meant to, write resolve = {%q: None}.`, h.Relative)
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
		return d.Fix(`Correct the import, or put the file in a set. If the build makes it, name it in srcs, as "vsgen help generated" shows.`)
	}
	if u.language.Separator != "" {
		name = top
	}
	return d.Fix("Correct the import, or name its target, as with resolve = {%q: \"@repo//:target\"}. None stands for nothing.", name)
}

func undeclared(u use, top string) *diag.Diagnostic {
	return diag.Warningf(u.site(), "nothing has %q, and no manifest asks for a package of such a name", top).
		Fix("Add the package to the project's dependencies, or name its target, as with resolve = {%q: \"@repo//:target\"}.", top)
}

func ownName(u use, top, owner string) *diag.Diagnostic {
	return diag.Warningf(u.site(), "nothing has %q", u.module()).See(nil, "%q is in //%s, so %q does not cover it", top, owner, anyName).
		Fix("Correct the import, or put the file in a set. If it is installed, name that, as with resolve = {%q: \"@repo//:target\"}.", u.module())
}

// Condense leaves the first of each warning that comes at several places, and has it say how many those are.
func Condense(found diag.List) diag.List {
	places := map[string]map[string]bool{}
	var kept diag.List
	for _, d := range found {
		if places[d.Message] == nil {
			places[d.Message] = map[string]bool{}
		}
		if len(places[d.Message]) == 0 || d.Severity == diag.Note {
			kept = append(kept, d)
		}
		places[d.Message][d.Site.String()] = true
	}
	for i, d := range kept {
		if count := len(places[d.Message]); count > 1 && d.Severity != diag.Note {
			counted := *d
			counted.Related = slices.Clip(d.Related)
			kept[i] = counted.See(nil, `it is imported at %d places, which "vsgen audit" lists`, count)
		}
	}
	return kept
}
