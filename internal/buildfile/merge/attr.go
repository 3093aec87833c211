package merge

import (
	"cmp"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// An attrMerger merges one owned attribute. If vsgen no longer writes it, want
// has no operands.
type attrMerger struct {
	*ruleMerger
	want      *Attr
	entry     marker.Attr
	quiet     bool // what it loses is surely vsgen's
	isAdopted bool // its entry is not from the marker, but says which operands are like vsgen's
	adopting  bool // every operand counts as vsgen's

	dropped     []string // what a person may have added, for the note
	droppedSite *diag.Site
	yielded     []*distinct.Set // what a person gives, so that vsgen does not
}

// merge returns the new value. If the attribute is to go, it returns what remains of the old one, for the sake of its comments.
func (a *attrMerger) merge(old build.Expr) (_ build.Expr, isGone bool) {
	if paren, ok := old.(*build.ParenExpr); ok {
		paren.X, isGone = a.merge(paren.X)
		return paren, isGone
	}
	before := []operand{{expr: old}} // | joins no lists, so for a list such a chain is one operand
	if top, _ := old.(*build.BinaryExpr); top == nil || top.Op != "|" || !a.want.IsList {
		before = flatten(old)
	}
	switch {
	case a.adopting:
		for i := range before {
			before[i].owned = true
		}
	case a.isAdopted:
		claimByPlace(before, slotsOf(a.entry))
	default:
		a.claim(before, a.entry, a.want.Operands)
	}
	if len(a.want.Operands) > 0 && !a.want.IsList && !slices.ContainsFunc(before, func(o operand) bool { return o.owned }) {
		// Nothing can be added to a scalar, so this is another value for it.
		v, entry := a.want.fresh()
		a.owned.Attrs = append(a.owned.Attrs, entry)
		return a.overwrite(old, v), false
	}
	a.pair(before, a.want.Operands)
	trimmed := *a.want
	trimmed.Operands = a.withoutRepeats(before, a.want.Operands)
	a.want = &trimmed
	if !slices.ContainsFunc(before, func(o operand) bool { return o.owned }) && slices.ContainsFunc(a.want.Operands, isWritten) && !a.isAdopted {
		a.report(diag.Notef(a.siteOf(old), "%s of %s gets vsgen's own value in front of %s", a.want.Name, a.name, a.excerpt(old)).
			Fix(`If yours was meant to replace it, undo that and put "# keep" after the attribute.`))
	}
	after, remains := a.mergeOperands(before)
	v, entry := assemble(a.want.Name, after)
	if slices.ContainsFunc(after, func(o operand) bool { return o.owned }) {
		a.owned.Attrs = append(a.owned.Attrs, entry)
	}
	if written := len(flatten(v)); v == nil || written != len(before) {
		a.changes++
	}
	if len(a.dropped) > 0 && !a.quiet {
		a.noteLoss(diag.Notef(a.droppedSite, "%s of %s loses %s, which VARIANTS.star does not give", a.want.Name, a.name, spell.List(a.dropped)).
			Fix(`To keep an item that you added, put "# keep" after it.`))
	}
	if v == nil {
		return remains, true
	}
	return v, false
}

// mergeOperands leaves hand-written operands in their places, and puts vsgen's
// own, in the wanted order, in the places that they had. It also returns what remains of those that go.
func (a *attrMerger) mergeOperands(before []operand) (after []operand, remains build.Expr) {
	remains = &build.ListExpr{}
	next := 0 // the first wanted operand not yet placed
	placeNew := func() {
		for ; next < len(a.want.Operands) && !slices.ContainsFunc(before, func(o operand) bool { return o.wanted == next+1 }); next++ {
			want := a.want.Operands[next]
			after = append(after, operand{expr: want, kind: kindOf(want), owned: true})
			if isWritten(want) {
				a.changes++
			}
		}
	}
	placeNew()
	for i, o := range before {
		switch {
		case !o.owned:
			exposed := len(before) == 1 || i == 0 && len(after) > 0 && before[1].op == "+" // as A - B is in A - B + C
			joined := slices.ContainsFunc(a.want.Operands, isWritten) || len(after) > 0 && slices.ContainsFunc(before, couldBeList)
			loose := exposed && bindsLoosely(o.expr) && joined
			o.expr = a.verbatim(o.expr)
			if loose {
				o.expr, o.kind = &build.ParenExpr{X: o.expr}, parenthesized
			}
		case o.wanted == 0:
			left, isGone := a.retire(o.expr)
			if isGone {
				remains = cmp.Or(left, remains)
				continue
			}
			o.expr = left
			o.owned = o.kind != "" && o.kind != parenthesized
		default:
			from := slices.IndexFunc(before, func(other operand) bool { return other.wanted == next+1 })
			if from != i {
				a.changes++
			}
			o.expr, o.kind = a.mergeValue(before[from].expr, a.want.Operands[next], a.want.Sorted), before[from].kind
			next++
			after = append(after, o)
			placeNew()
			continue
		}
		after = append(after, o)
	}
	return after, remains
}

func isWritten(want build.Expr) bool {
	list, ok := want.(*build.ListExpr)
	return !ok || len(list.List) > 0
}

// bindsLoosely reports whether e needs parentheses beside a +.
func bindsLoosely(e build.Expr) bool {
	switch e := e.(type) {
	case *build.ConditionalExpr, *build.BinaryExpr, *build.LambdaExpr:
		return true
	case *build.UnaryExpr:
		return e.Op == "not"
	}
	return false
}

// retire returns what is left of an operand that vsgen no longer writes. Unless something
// in it is marked "# keep" it is gone, and the result is nil or only stands for it in a comment.
func (a *attrMerger) retire(e build.Expr) (left build.Expr, isGone bool) {
	call, isCall := e.(*build.CallExpr)
	if isCall && kindOf(e) == marker.Glob && len(call.List) > 0 && slices.ContainsFunc(call.List[1:], holdsKeep) && len(a.want.Operands) > 0 {
		const format = `vsgen no longer writes this glob in %s of %s, and without it an exclude that is marked "# keep" would do nothing`
		a.conflict(diag.Errorf(a.siteOf(e), format, a.want.Name, a.name).Fix("Move the exclude to VARIANTS.star, or run with -force."))
	}
	if holdsKeep(e) {
		return a.mergeValue(e, hollow(e), a.want.Sorted), false
	}
	a.changes++
	list, isList := e.(*build.ListExpr)
	switch {
	case isList:
		// Emptied first, so that only the items with comments are commented out.
		a.mergeList(list, &build.ListExpr{}, true)
		a.orphans = slices.Concat(a.orphans, list.Before, list.End.Before, list.Suffix)
	case len(a.want.Operands) > 0 && !a.want.IsList:
		a.noteOverwritten(e)
		a.orphans = append(a.orphans, commentOut(e)...)
	default:
		if a.adopting || !a.isNowListed(e) {
			a.noteDropped(e)
		}
		left = e
		if len(a.want.Operands) > 0 || commentOut(e) != nil {
			a.orphans = append(a.orphans, commentOut(e)...)
			left = &build.Ident{Name: "..."}
		}
	}
	return left, true
}

// isNowListed reports whether e is a glob that has only given way to a list:
// it takes some of the wanted files, and leaves none of them out.
func (a *attrMerger) isNowListed(e build.Expr) bool {
	call, ok := e.(*build.CallExpr)
	if !ok || kindOf(e) != marker.Glob || len(call.List) == 0 || len(a.want.Operands) == 0 || findForeign(e) != nil {
		return false
	}
	listed := func(pattern string) bool { return listsAny(a.want.Operands, pattern) }
	return !slices.ContainsFunc((&build.Rule{Call: call}).AttrStrings("exclude"), listed) &&
		(slices.ContainsFunc(build.Strings(call.List[0]), listed) || !slices.ContainsFunc(a.want.Operands, isWritten))
}

// findForeign returns the first expression in e of a kind that vsgen never writes, or nil.
func findForeign(e build.Expr) (found build.Expr) {
	var inner []build.Expr
	switch e := e.(type) {
	case *build.ListExpr:
		inner = e.List
	case *build.DictExpr:
		for _, entry := range e.List {
			inner = append(inner, entry.Key, entry.Value)
		}
	case *build.CallExpr:
		inner = e.List
	case *build.AssignExpr:
		return findForeign(e.RHS)
	case *build.BinaryExpr:
		return cmp.Or(findForeign(e.X), findForeign(e.Y))
	}
	if kindOf(e) == "" || kindOf(e) == parenthesized {
		return e
	}
	for _, part := range inner {
		found = cmp.Or(found, findForeign(part))
	}
	return found
}

// hollow returns e without the items that vsgen would have put in it. A select
// keeps its conditions, lest a configuration be left without a branch.
func hollow(e build.Expr) build.Expr {
	switch e := e.(type) {
	case *build.ListExpr:
		return &build.ListExpr{}
	case *build.DictExpr:
		return &build.DictExpr{}
	case *build.CallExpr:
		if len(e.List) == 0 || kindOf(e) == "" {
			break
		}
		first := hollow(e.List[0])
		if branches, ok := e.List[0].(*build.DictExpr); ok {
			emptied := &build.DictExpr{}
			for _, branch := range branches.List {
				if !isKept(branch) {
					emptied.List = append(emptied.List, &build.KeyValueExpr{Key: branch.Key, Value: hollow(branch.Value)})
				}
			}
			first = emptied
		}
		return syntax.Call(syntax.Callee(e), append([]build.Expr{first}, e.List[1:]...)...)
	}
	return e
}
