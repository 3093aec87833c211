package link

import (
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// A checker finds what Bazel would refuse about the targets of one package.
type checker struct {
	*Linker
	files        Files
	repositories Repositories
	found        diag.List
	said         map[complaint]bool
	borrowed     []label.Ref
}

// A complaint is made once for a call, however many units the call reaches.
type complaint struct{ site, about string }

func (c *checker) isNew(site *diag.Site, about string) bool {
	key := complaint{site.String(), about}
	if c.said[key] {
		return false
	}
	if c.said == nil {
		c.said = map[complaint]bool{}
	}
	c.said[key] = true
	return true
}

func (c *checker) report(d *diag.Diagnostic) { c.found = append(c.found, d) }

// check looks at the edges of n. Those of a hand-written rule are vsgen's concern
// only where they lead into a package that it writes.
func (c *checker) check(n *node) {
	edges := n.edges()
	for i := range edges {
		e := &edges[i]
		if e.Err != nil {
			c.found = append(c.found, *e.Err...)
		}
		if e.Err == nil && !e.IsExternal && n.Generated && c.isBorrowed(e) {
			c.borrowed = append(c.borrowed, e.Ref)
		}
		if e.Err != nil || e.IsExternal || !e.Sure {
			continue
		}
		in := c.summaryOf(e.Ref.Package)
		switch to := in.Find(e.Ref.Name); {
		case !n.Generated && in.Exports == nil:
		case to == nil:
			c.checkExists(n, e, in)
		case n.Generated || to.Generated:
			c.checkVisible(e, to)
			c.checkTestOnly(n, e)
			c.checkHasFiles(e, in, to)
			c.checkIsPlatform(n, e, to)
		}
	}
	if !n.Generated {
		return
	}
	if cycle := c.settle(n).cycle; cycle != nil && c.isNew(cycle.Site, cycle.Message) {
		c.report(cycle)
	}
}

// isBorrowed reports whether an edge leads to a source file of another package, or of the root if that is none yet.
func (c *checker) isBorrowed(e *Edge) bool {
	if e.To != "" || e.Ref.Package == c.own.Path {
		return false
	}
	return (e.Ref.Package == "" || !c.summaryOf(e.Ref.Package).Absent) && c.files.ExistsElsewhere(relpath.Join(e.Ref.Package, e.Ref.Name))
}

func (c *checker) scopeOf(path string) label.Scope {
	return label.Scope{Package: path, IsOwn: c.repositories.IsOwn}
}

func (c *checker) checkTestOnly(n *node, e *Edge) {
	if n.TestOnly || n.canTurnTestOnly() || !c.settle(c.nodeAt(e.target())).testOnly {
		return
	}
	d := diag.Warningf(e.Site, "%s is not test-only, but depends on %s, which is", n.ref, e.Ref)
	c.report(d.Fix("Give it testonly = True: vsgen does not change what is hand-written or kept."))
}

// checkHasFiles is for a test that is used as a file. In its own package that keeps it from being shared.
func (c *checker) checkHasFiles(e *Edge, in *summary.Package, to *summary.Target) {
	if in == c.own.Package || e.Attr == "tests" || !to.IsTestProgram() {
		return
	}
	if actual := c.shared(in)[to.Name]; actual != "" && c.isNew(e.Site, e.Ref.String()) {
		c.report(diag.Warningf(e.Site, "%s has no files: it is shared, and so only a test_suite", e.Ref).Fix("Name %s.", actual))
	}
}

func isPlatformOf(n *node, e *Edge) bool { return n.IsWrapper() && e.Attr == summary.PlatformAttr }

func (c *checker) checkIsPlatform(n *node, e *Edge, to *summary.Target) {
	if isPlatformOf(n, e) && to.IsWellKnown() && to.Kind != "platform" && to.Kind != "alias" && c.isNew(e.Site, e.Ref.String()) {
		c.report(diag.Errorf(e.Site, "%s is a %s, not a platform", e.Ref, to.Kind).See(to.Site, "it is declared here").Fix(declarePlatform))
	}
}

const declarePlatform = `Correct the label, or declare it, as with platform(name = "arm64", constraint_values = ["@platforms//cpu:arm64", ...]).`

func (c *checker) checkVisible(e *Edge, to *summary.Target) {
	viewer := summary.Viewer{Path: c.own.Path, IsOwn: c.repositories.IsOwn, Summary: c.summaryOf}
	if viewer.Sees(e.Ref.Package, to) || !c.isNew(e.Site, "visibility in "+e.Ref.Package) {
		return
	}
	d := diag.Warningf(e.Site, "%s is not visible from //%s", e.Ref, c.own.Path)
	spec := label.Ref{Package: c.own.Path, Name: "__pkg__"}.String()
	if to.Generated && !to.Visibility.Own {
		d.Fix("Add %q to vsgen.options(visibility = [...]) in //%s.", spec, e.Ref.Package)
	} else {
		d.See(to.Site, "it is declared here").Fix("Add %q to its visibility.", spec)
	}
	c.report(d)
}

// checkExists is for an edge that leads to no known target.
func (c *checker) checkExists(n *node, e *Edge, in *summary.Package) {
	name := e.Ref.Name
	if in == c.own.Package {
		if sub := c.files.Subpackage(name); sub != "" && c.isNew(e.Site, name) {
			rest, _ := relpath.Below(sub, relpath.Join(c.own.Path, name))
			c.report(diag.Warningf(e.Site, "%q is a file of the package //%s", e.Label, sub).Fix("Export it there, and write %q.", "//"+sub+":"+rest))
		}
		if !c.files.Missing(name) {
			c.checkIsFile(n, e)
			return
		}
	} else if !in.Absent && c.files.ExistsElsewhere(relpath.Join(e.Ref.Package, name)) {
		return
	}
	isPath := !label.Is(e.Label)
	if rule := implying(in, name); rule != "" {
		if c.shared(in)[rule] != "" && c.isNew(e.Site, e.Ref.String()) {
			c.report(diag.Warningf(e.Site, "%s is not there: %s is shared, and so only an alias", e.Ref, rule).
				Fix("Name the same output of %s.", c.shared(in)[rule]))
		}
		return
	}
	if in.Opaque && (!isPath || e.ByHand) || !c.isNew(e.Site, e.Ref.String()) {
		return
	}
	switch {
	case isPlatformOf(n, e):
		c.report(diag.Errorf(e.Site, "there is no platform %s%s", e.Ref, spell.Hint(name, slices.Sorted(maps.Keys(in.Names())))).Fix(declarePlatform))
	case isPath:
		d := c.files.NoFile(name, e.Site)
		if e.ByHand || e.Conditional || in.Opaque || hasMacros(in) {
			d.Severity = diag.Warning // Bazel may never ask for it, or a macro may make it
		}
		c.report(d)
	case in.Absent && slices.Contains(c.borrowed, e.Ref):
		c.report(diag.Warningf(e.Site, "%s leads nowhere: there is no package //", e.Ref).Fix(`Run "vsgen setup", which exports the file.`))
	case in.Absent:
		c.report(diag.Warningf(e.Site, "%s leads nowhere: there is no package //%s", e.Ref, e.Ref.Package).
			Fix("Correct the label, or add a build file there."))
	default:
		c.report(diag.Warningf(e.Site, "%s is no target or file%s", e.Ref, spell.Hint(name, slices.Sorted(maps.Keys(in.Names())))).
			Fix("Correct the label, or declare the target."))
	}
}

// checkIsFile is for vsgen's own rules, which would not see a change in a source directory.
func (c *checker) checkIsFile(n *node, e *Edge) {
	if n.Kind == "vs_assembly" && c.files.IsDir(e.Ref.Name) && c.isNew(e.Site, e.Ref.Name) {
		c.report(diag.Errorf(e.Site, "%q is a directory", e.Label).
			Fix("In a bundle, write %q. Elsewhere, list it in the src_dirs of a set.", e.Label+"/"))
	}
}

// MayImply reports whether a rule of a package may bring a target of some name with it.
func MayImply(s *summary.Package, name string) bool { return implying(s, name) != "" }

// implying returns the rule that may bring a target of that name with it, as
// app does app_deploy.jar, or "". Those of rules and macros hold the rule's own name.
func implying(s *summary.Package, name string) string {
	longest := ""
	for _, t := range s.Targets {
		bringsNone := t.Bzl == "" && slices.Contains(withoutImplied, t.Kind)
		if !bringsNone && holdsWord(name, t.Name, t.IsWellKnown()) && len(t.Name) > len(longest) {
			longest = t.Name
		}
	}
	return longest
}

// holdsWord reports whether name is made from that of a rule. The built-in rules
// only add a prefix or an extension.
func holdsWord(name, rule string, builtIn bool) bool {
	if !builtIn {
		return strings.Contains(name, rule)
	}
	rest, ok := strings.CutPrefix(name, rule)
	if !ok {
		rest, ok = strings.CutPrefix(name, "lib"+rule)
	}
	return ok && slices.Contains([]string{
		".a", ".dwp", ".jar", ".lo", ".par", ".so", ".stripped", ".zip", "-src.jar", "_deploy.jar", "_deploy-src.jar", "_deploy.jar.unstripped",
	}, rest)
}

func hasMacros(s *summary.Package) bool {
	return slices.ContainsFunc(s.Targets, func(t summary.Target) bool { return !t.IsWellKnown() })
}

// withoutImplied are the native rules that bring no other targets with them.
var withoutImplied = []string{"alias", "config_setting", "constraint_setting", "constraint_value", "filegroup", "genrule", "test_suite"}
