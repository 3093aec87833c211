package link

import (
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

// checkExternal appends the labels of other repositories that n loads or names, and warns of those that nothing supplies.
func (c *checker) checkExternal(n *node, labels []string) []string {
	check := func(text string, site *diag.Site) {
		repository := label.RepositoryOf(text)
		if _, isOwn := c.scopeOf(c.own.Path).Resolve(text); repository == "" || isOwn {
			return
		}
		labels = append(labels, text)
		if c.repositories.Lacks(repository) && c.isNew(nil, "@"+repository) {
			c.report(noRepository(repository, site))
		}
	}
	check(n.Bzl, n.Site)
	for _, file := range n.Loads {
		check(file, n.Site)
	}
	for _, e := range n.edges() {
		// In an attribute that vsgen does not know, "@name" may well be text.
		if e.IsExternal && (e.Sure || strings.Contains(e.Label, "//")) {
			check(e.Label, e.Site)
		}
	}
	return labels
}

// noRepository has one headline for all packages, so that it is not shown for each of thousands.
func noRepository(repository string, site *diag.Site) *diag.Diagnostic {
	if name, isCanonical := strings.CutPrefix(repository, "@"); isCanonical {
		return diag.Warningf(site, "Bazel has no repository @@%s", name).Fix("Write @%s, with one @.", name)
	}
	return diag.Warningf(&diag.Site{File: bzlmod.File}, "nothing supplies @%s, which the generated rules need", repository).
		See(site, "one of them is declared here").
		Fix(`Run "vsgen setup". If that does not know the repository, add its bazel_dep or use_repo yourself.`)
}
