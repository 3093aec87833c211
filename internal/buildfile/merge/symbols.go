package merge

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// A name in a generated rule is a person's, unless it is one of the rule's symbols. This file
// turns those into literals, so that the rest of the merge can tell the two apart by their nodes.

// A Symbol is a constant that a rule loads.
type Symbol struct{ Name, Bzl string }

func (r *Rule) symbolNames() []string {
	var names []string
	for _, symbol := range r.Symbols {
		names = append(names, symbol.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// takeAsLiterals makes literals of some names, in those attributes of the rule that vsgen writes.
func (s *statement) takeAsLiterals(names []string, isWritten func(attr string) bool) {
	for _, arg := range s.call.List {
		if len(names) == 0 || !isWritten(syntax.KeywordOf(arg)) || isKept(arg) {
			continue
		}
		build.Edit(arg, func(e build.Expr, stack []build.Expr) build.Expr {
			name, isName := e.(*build.Ident)
			if !isName || !slices.Contains(names, name.Name) || !holdsValue(stack[len(stack)-1], name) {
				return nil
			}
			return &build.LiteralExpr{Comments: name.Comments, Start: name.NamePos, Token: name.Name}
		})
	}
}

// holdsValue reports whether a name stands where vsgen could have written it.
func holdsValue(parent build.Expr, name *build.Ident) bool {
	switch parent := parent.(type) {
	case *build.AssignExpr:
		return parent.RHS == build.Expr(name)
	case *build.BinaryExpr, *build.KeyValueExpr, *build.ListExpr, *build.ParenExpr:
		return true
	}
	return false
}

// readSymbols notes the symbols that a generated rule has now, and those of them that a person has used in it too.
func (l *loadMerger) readSymbols(s *statement) {
	if s.marker == nil {
		return
	}
	for _, name := range s.marker.Symbols {
		l.generated[name] = true
	}
	for _, arg := range s.call.List {
		assign, _ := arg.(*build.AssignExpr)
		entry, isOwned := s.marker.Attr(syntax.KeywordOf(arg))
		if !isOwned || len(s.marker.Symbols) == 0 {
			continue
		}
		for _, part := range handParts(assign.RHS, entry) {
			build.Walk(part, func(e build.Expr, _ []build.Expr) { l.byHand[syntax.Atom(e)] = true })
		}
	}
}

// loadSymbols makes sure that the symbols of some rules are loaded under their own names.
func (l *loadMerger) loadSymbols(rules []*Rule) {
	from := map[string]string{}
	for _, rule := range rules {
		for _, symbol := range rule.Symbols {
			if other, isKnown := from[symbol.Name]; !isKnown {
				from[symbol.Name] = symbol.Bzl
				l.loadSymbol(rule, symbol)
			} else if !l.sameFile(other, symbol.Bzl) {
				l.report(diag.Errorf(rule.Site, "two symbols are named %s: from %s, and from %s", symbol.Name, other, symbol.Bzl).Fix(renameSymbol))
			}
		}
	}
}

const renameSymbol = "A build file has one meaning for a name. Export one of the two under another, from a .bzl file of your own."

func (l *loadMerger) loadSymbol(rule *Rule, symbol Symbol) {
	site := rule.Site
	for _, b := range l.bindings {
		if b.local.Name != symbol.Name {
			continue
		}
		if b.symbol.Name == symbol.Name && l.sameFile(b.load.Module.Value, symbol.Bzl) || b.kept() {
			b.needed = true
			return
		}
		site = l.siteOf(b.load)
	}
	if l.taken[symbol.Name] || l.isBound(symbol.Name) {
		l.report(diag.Errorf(site, "%s needs %s from %s, but that name is taken in %s", rule.Name, symbol.Name, symbol.Bzl, l.Path).Fix(renameSymbol))
		return
	}
	l.taken[symbol.Name], l.added[symbol.Bzl] = true, append(l.added[symbol.Bzl], alias{symbol.Name, symbol.Name})
}
