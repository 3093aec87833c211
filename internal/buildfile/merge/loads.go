package merge

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// An origin is a kind of rule, and the file to load it from, if any.
type origin struct{ kind, bzl string }

// A binding is one symbol of a load statement.
type binding struct {
	load          *build.LoadStmt
	local, symbol *build.Ident
	needed        bool
}

func (b *binding) kept() bool { return isKept(b.load) || isKept(b.local) || isKept(b.symbol) }

type loadMerger struct {
	*merger
	bindings  []*binding
	generated map[string]bool // the names that generated rules call now
	byHand    map[string]bool // the names that anything else uses or defines
	added     map[string][]alias
	taken     map[string]bool
}

type alias struct{ local, symbol string }

// mergeLoads makes sure that the kinds of rules are loaded, drops the loads
// that only generated rules needed, and returns the name to call each kind by.
func (m *merger) mergeLoads(existing []*statement, rules []*Rule) map[origin]string {
	callees := map[origin]string{}
	var loaded []origin
	for _, rule := range rules {
		o := origin{rule.Kind, rule.Bzl}
		if _, seen := callees[o]; !seen && o.bzl != "" {
			loaded = append(loaded, o)
		}
		callees[o] = o.kind
	}
	l := &loadMerger{merger: m, bindings: m.readBindings()}
	if len(loaded)+len(l.bindings) == 0 && !slices.ContainsFunc(rules, func(rule *Rule) bool { return rule.Symbols != nil }) {
		return callees
	}
	l.readUses(existing)
	// What is loaded already is settled first, so that nothing new takes its name.
	loaded = slices.DeleteFunc(loaded, func(o origin) bool {
		b := l.bindingOf(o)
		if b != nil {
			b.needed, callees[o] = true, b.local.Name+strings.TrimPrefix(o.kind, rootName(o.kind))
		}
		return b != nil
	})
	for o := range callees {
		if o.bzl == "" {
			// If a native rule is loaded all the same, as buildifier's lint would have it, that stays.
			l.taken[rootName(o.kind)] = true
			for _, b := range l.bindings {
				b.needed = b.needed || b.local.Name == rootName(o.kind)
			}
		}
	}
	l.loadSymbols(rules)
	for _, o := range loaded {
		callees[o] = l.add(o) + strings.TrimPrefix(o.kind, rootName(o.kind))
	}
	l.rewrite()
	return callees
}

// originOf returns what a call in the file calls.
func (m *merger) originOf(callee string) origin {
	if m.loaded == nil {
		m.loaded = map[string]origin{}
		for _, b := range m.readBindings() {
			m.loaded[b.local.Name] = origin{b.symbol.Name, b.load.Module.Value}
		}
	}
	if from, isLoaded := m.loaded[rootName(callee)]; isLoaded {
		return origin{from.kind + strings.TrimPrefix(callee, rootName(callee)), from.bzl}
	}
	return origin{kind: callee}
}

func rootName(kind string) string {
	root, _, _ := strings.Cut(kind, ".")
	return root
}

func (m *merger) readBindings() (bindings []*binding) {
	for _, stmt := range m.file.Stmt {
		if load, ok := stmt.(*build.LoadStmt); ok {
			for i := range load.To {
				bindings = append(bindings, &binding{load: load, local: load.To[i], symbol: load.From[i]})
			}
		}
	}
	return bindings
}

func (l *loadMerger) readUses(existing []*statement) {
	l.generated, l.byHand, l.added, l.taken = map[string]bool{}, map[string]bool{}, map[string][]alias{}, map[string]bool{}
	managed := map[build.Expr]bool{}
	for _, s := range existing {
		if s.managed() {
			managed[s.call], l.generated[rootName(syntax.Callee(s.call))] = true, true
			l.readSymbols(s)
		}
	}
	visit := func(node build.Expr, stack []build.Expr) {
		switch node := node.(type) {
		case *build.DefStmt:
			l.byHand[node.Name] = true
		case *build.Ident:
			if n := len(stack); n < 2 || !isKeyword(node, stack[n-1], stack[n-2]) {
				l.byHand[node.Name] = true
			}
		}
	}
	for _, stmt := range l.file.Stmt {
		switch call, _ := stmt.(*build.CallExpr); {
		case managed[stmt]:
			build.Walk(&build.CallExpr{X: &build.LiteralExpr{}, List: call.List}, visit)
		case !isLoad(stmt):
			build.Walk(stmt, visit)
		}
	}
}

// isKeyword reports whether name only names an argument of a call.
func isKeyword(name *build.Ident, parent, grandparent build.Expr) bool {
	assign, inAssign := parent.(*build.AssignExpr)
	_, inCall := grandparent.(*build.CallExpr)
	return inAssign && inCall && assign.LHS == build.Expr(name)
}

func isLoad(stmt build.Expr) bool {
	_, ok := stmt.(*build.LoadStmt)
	return ok
}

func (m *merger) sameFile(a, b string) bool {
	x, _ := m.Labels.Key(a)
	y, _ := m.Labels.Key(b)
	return x == y
}

// bindingOf returns the binding that provides a kind. One that is marked
// "# keep" does so whichever file it loads.
func (l *loadMerger) bindingOf(o origin) (found *binding) {
	for _, b := range l.bindings {
		provides := b.symbol.Name == rootName(o.kind) && l.sameFile(b.load.Module.Value, o.bzl)
		if provides && (found == nil || l.generated[b.local.Name]) || found == nil && b.kept() && b.local.Name == rootName(o.kind) {
			found = b
		}
	}
	return found
}

// stale reports whether only generated rules used b, and none does any more.
func (l *loadMerger) stale(b *binding) bool {
	name := b.local.Name
	if b.needed || !l.generated[name] || l.byHand[name] || b.kept() {
		return false
	}
	_, commented := findComment(&build.ListExpr{List: []build.Expr{b.local, b.symbol}}, isText)
	return !commented
}

// add notes a symbol to load, and returns its name: its own unless that means
// something else in this file.
func (l *loadMerger) add(o origin) string {
	symbol := rootName(o.kind)
	for _, a := range l.added[o.bzl] {
		if a.symbol == symbol {
			return a.local
		}
	}
	local := symbol
	// A hand-written rule may call the name unloaded. The @rules_* repositories are
	// where the native rules have moved, so loading from those changes no meaning.
	for n := 1; l.taken[local] || l.isBound(local) || l.byHand[local] && !strings.HasPrefix(o.bzl, "@rules_"); n++ {
		local = "vsgen" + strings.TrimPrefix(strconv.Itoa(n), "1") + "_" + symbol
	}
	l.taken[local], l.added[o.bzl] = true, append(l.added[o.bzl], alias{local, symbol})
	return local
}

func (l *loadMerger) isBound(name string) bool {
	return slices.ContainsFunc(l.bindings, func(b *binding) bool { return b.local.Name == name && !l.stale(b) }) ||
		slices.ContainsFunc(l.file.Stmt, func(stmt build.Expr) bool {
			def, isDef := stmt.(*build.DefStmt)
			return syntax.KeywordOf(stmt) == name || isDef && def.Name == name
		})
}

func (l *loadMerger) rewrite() {
	for _, stmt := range l.file.Stmt {
		if load, ok := stmt.(*build.LoadStmt); ok {
			l.rewriteLoad(load)
		}
	}
	files := slices.SortedFunc(maps.Keys(l.added), func(a, b string) int {
		if syntax.LoadsBefore(a, b) {
			return -1
		}
		return 1
	})
	for _, file := range files {
		load := &build.LoadStmt{Module: syntax.String(file), ForceCompact: true}
		addSymbols(load, l.added[file])
		l.placeFor(file).insert(piece{text: []byte(build.FormatString(load) + "\n"), load: true})
	}
}

func (l *loadMerger) rewriteLoad(load *build.LoadStmt) {
	next := &build.LoadStmt{Module: load.Module, Rparen: load.Rparen, ForceCompact: load.ForceCompact}
	for _, b := range l.bindings {
		switch {
		case b.load != load:
		case !l.stale(b):
			next.To, next.From = append(next.To, b.local), append(next.From, b.symbol)
		case l.taken[b.local.Name]:
			l.noteLoss(diag.Notef(l.siteOf(load), "%s is no longer loaded from %s", b.local.Name, load.Module.Value).
				Fix(`To choose the file yourself, put "# keep" after the load.`))
		}
	}
	changed := len(next.To) < len(load.To)
	for _, file := range slices.Sorted(maps.Keys(l.added)) {
		if l.sameFile(file, load.Module.Value) && !isKept(load) {
			addSymbols(next, l.added[file])
			delete(l.added, file)
			changed = true
		}
	}
	switch {
	case !changed:
	case len(next.To) > 0:
		l.layout.replaceExpr(load, build.FormatString(next))
	default:
		// The comments above stay, since they may be the file's heading.
		var lines []byte
		for _, comment := range slices.Concat(load.Module.Before, load.Module.Suffix, load.Rparen.Before, load.Suffix) {
			if isText(comment) {
				lines = fmt.Appendf(lines, "# load(%s, ...)  %s\n", syntax.String(load.Module.Value).Token, strings.TrimSpace(comment.Token))
			}
		}
		if lines != nil {
			l.layout.after(load).insert(piece{text: lines})
		}
		l.layout.remove(load)
	}
}

func addSymbols(load *build.LoadStmt, aliases []alias) {
	for _, a := range aliases {
		load.To, load.From = append(load.To, &build.Ident{Name: a.local}), append(load.From, &build.Ident{Name: a.symbol})
	}
	build.SortLoadArgs(load)
}

// placeFor returns where a new load of file belongs: in order among the loads
// at the top, below the leading comments and the docstring.
func (l *loadMerger) placeFor(file string) *insertion {
	var lastLoad build.Expr
	for _, stmt := range l.file.Stmt {
		switch stmt := stmt.(type) {
		case *build.CommentBlock, *build.StringExpr:
			continue
		case *build.LoadStmt:
			if !syntax.LoadsBefore(file, stmt.Module.Value) {
				lastLoad = stmt
				continue
			}
		}
		if lastLoad == nil {
			return l.layout.before(stmt)
		}
		break
	}
	if lastLoad != nil {
		return l.layout.after(lastLoad)
	}
	return l.layout.end()
}
