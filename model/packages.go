package model

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// DeclarePackages makes packages of some directories below this one. Like [Package.Declarations],
// it is for the interpreter and the generator. It is of no use to other programs, and its type may change.
func (p *Package) DeclarePackages(d summary.Declaration) error {
	d.Path, d.Site = p.path, p.here.Site()
	if len(d.Dirs) == 0 {
		return diag.Errorf(d.Site, "dirs names no directory").Fix(`Give it patterns, such as ["src/**"].`)
	}
	for _, patterns := range []*[]string{&d.Dirs, &d.Holding, &d.Exclude} {
		clean, err := cleanPatterns(*patterns)
		if err != nil {
			return diag.Errorf(d.Site, "%v", err).Fix("Patterns start at the directory of this file, and can only lead below it.")
		}
		*patterns = clean
	}
	p.declarations = append(p.declarations, d)
	return nil
}

// Declarations returns those of [Package.DeclarePackages], in order.
func (p *Package) Declarations() []summary.Declaration { return slices.Clone(p.declarations) }
