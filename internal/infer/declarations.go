package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A declaration is a name that some units tell the compiler about, as "declare module" does.
type declaration struct {
	pattern   string
	providers []int32
}

func (d declaration) covers(name string) bool {
	start, end, hasStar := strings.Cut(d.pattern, "*")
	rest, starts := strings.CutPrefix(name, start)
	return starts && (rest == "" && !hasStar || hasStar && strings.HasSuffix(rest, end))
}

// declarationsIn returns those of the package's units.
func (p *Package) declarationsIn(language *imports.Language, b *buffers) []declaration {
	found, isKnown := p.declarations[language]
	if isKnown {
		return found
	}
	for _, e := range p.ofUnits.entries {
		if !slices.ContainsFunc(language.Declarations, func(ending string) bool { return strings.HasSuffix(e.path, ending) }) {
			continue
		}
		for _, m := range p.scanner.scan(relpath.Join(p.ofUnits.path, e.path), language, b).mentions {
			if m.kind&imports.Declared != 0 {
				found = append(found, declaration{m.name, e.providers})
			}
		}
	}
	p.declarations[language] = found
	return found
}

// useDeclaration adds the edge to a unit of the variant that declares a name, and reports whether there is any.
func (r *resolution) useDeclaration(u use) bool {
	var having []int32
	for _, d := range r.pkg.declarationsIn(u.language, &r.buffers) {
		if d.covers(u.name) {
			having = union(having, r.catalog.inVariant(d.providers, r.variant))
		}
	}
	having = slices.DeleteFunc(slices.Clone(having), func(h int32) bool { return r.roleWithout(&r.catalog.providers[h]) != "" })
	if len(having) > 0 {
		r.use(u.implying(u.name), having)
	}
	return len(having) > 0
}
