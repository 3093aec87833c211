package report

import (
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model/diag"
)

// Audit returns the findings of "vsgen audit", one on each line.
func (p Package) Audit() string {
	var b strings.Builder
	holdings := p.holdings()
	judged := map[string]bool{}
	unlessUsed := func(file, finding string) {
		if !judged[file] && !holdings.uses(file) {
			fmt.Fprintf(&b, "%s: %s\n", printable(relpath.Join(p.Model.Path(), file)), finding)
		}
		judged[file] = true
	}
	lister := p.Disk.Lister()
	sets := sources.SetsUnder(p.Model.Elements().Roots()...)
	for _, file := range lister.Strays(sets) {
		unlessUsed(file, "no unit holds this file")
	}
	for _, set := range sets {
		finding := fmt.Sprintf("it is in the set %s of %s, but no adapter gives it to a target", set.Element.Name(), set.Element.Root().Name())
		for _, src := range p.Disk.Sources(set) {
			if file, local := label.Key(p.Model.Path(), src); local && lister.IsSource(file) {
				unlessUsed(file, finding)
			}
		}
	}
	for _, rule := range p.Model.IdleSelectors() {
		b.WriteString(diag.Errorf(rule.Site, "%s reaches no compile unit", rule.Label).Error() + "\n")
	}
	for _, finding := range p.importFindings() {
		b.WriteString(printable(finding) + "\n")
	}
	return b.String()
}
