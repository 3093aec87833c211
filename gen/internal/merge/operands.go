package merge

import (
	"cmp"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/gen/internal/marker"
	"github.com/vsgen/vsgen/gen/internal/syntax"
)

// An operand is one term of an attribute's value.
type operand struct {
	expr      build.Expr
	kind      marker.Operand // "" for what vsgen never writes
	op        string         // that joins it to the one before; "" is +
	lineBreak bool           // after op
	owned     bool
	wanted    int // 1 + the index of the wanted operand that it is merged with
}

// parenthesized is the kind of an operand that could be taken apart if it stood alone.
const parenthesized marker.Operand = "()"

func kindOf(e build.Expr) marker.Operand {
	switch e.(type) {
	case *build.ParenExpr:
		return parenthesized
	case *build.ListExpr:
		return marker.List
	case *build.StringExpr, *build.DictExpr, *build.LiteralExpr:
		return marker.Value
	case *build.CallExpr:
		if callee := marker.Operand(syntax.Callee(e)); callee == marker.Select || callee == marker.Glob {
			return callee
		}
	}
	if atom := syntax.Atom(e); atom == "True" || atom == "False" || atom == "None" || atom != "" && atom[0] == '-' {
		return marker.Value
	}
	return ""
}

// flatten splits a chain of + or of |. It moves the comments on the chain's
// inner nodes to the operands that they stand next to.
func flatten(e build.Expr) []operand {
	var operands []operand
	for top, _ := e.(*build.BinaryExpr); top != nil && (top.Op == "+" || top.Op == "|"); {
		sum, ok := e.(*build.BinaryExpr)
		if !ok || sum.Op != top.Op {
			break
		}
		left, right := sum.X.Comment(), sum.Y.Comment()
		left.Before, right.Suffix = slices.Concat(sum.Before, left.Before), slices.Concat(right.Suffix, sum.Suffix)
		sum.Before, sum.Suffix = nil, nil
		operands = append(operands, operand{expr: sum.Y, kind: kindOf(sum.Y), op: sum.Op, lineBreak: sum.LineBreak})
		e = sum.X
	}
	operands = append(operands, operand{expr: e, kind: kindOf(e)})
	slices.Reverse(operands)
	return operands
}

// assemble joins operands into a value, which is nil if there is nothing to
// write, and lists the owned ones for the marker.
func assemble(name string, operands []operand) (build.Expr, marker.Attr) {
	entry := marker.Attr{Name: name}
	var sum build.Expr
	plain := len(operands) == 1 && isPlain(operands[0].kind)
	for i, o := range operands {
		if o.owned && !plain {
			for j := i - 1; j >= 0 && !operands[j].owned; j-- {
				if operands[j].kind == o.kind {
					entry.Operands = append(entry.Operands, marker.Hand)
				}
			}
			entry.Operands = append(entry.Operands, o.kind)
		}
		switch {
		case isUnwritten(operands, i):
		case sum == nil:
			sum = o.expr
		default:
			// A comment after an operand needs the line to end there.
			lineBreak := o.lineBreak || len(operands[i-1].expr.Comment().Suffix) > 0
			sum = &build.BinaryExpr{X: sum, Op: cmp.Or(o.op, "+"), LineBreak: lineBreak, Y: o.expr}
		}
	}
	// The short form fits a literal of any kind, so a hand-written one of another rules it out.
	confusable := func(o operand) bool { return isPlain(o.kind) && o.kind != entry.Operands[0] }
	if len(entry.Operands) == 1 && isPlain(entry.Operands[0]) && !slices.ContainsFunc(operands, confusable) {
		entry.Operands = nil
	}
	return sum, entry
}

func isPlain(kind marker.Operand) bool { return kind == marker.List || kind == marker.Value }

// isUnwritten reports whether an operand is an empty list of vsgen's that can
// be left out. Beside another list it cannot: that one would be taken for it.
func isUnwritten(operands []operand, i int) bool {
	list, ok := operands[i].expr.(*build.ListExpr)
	if !ok || !operands[i].owned || len(list.List) > 0 {
		return false
	}
	if _, commented := findComment(list, isText); commented {
		return false
	}
	for j, other := range operands {
		if j != i && (other.kind == marker.List || other.kind == parenthesized) {
			return false
		}
	}
	return true
}

// A slot is an operand that the marker says vsgen wrote.
type slot struct {
	kind marker.Operand // "" for one plain value
	skip int            // hand-written operands of its kind just before it
	at   int            // its index among the file's operands, or -1
}

func (s *slot) fits(kind marker.Operand) bool {
	if s.kind == "" {
		return isPlain(kind)
	}
	return s.kind == kind
}

func slotsOf(entry marker.Attr) []slot {
	if len(entry.Operands) == 0 {
		return []slot{{at: -1}}
	}
	var slots []slot
	skip := 0
	for _, kind := range entry.Operands {
		if kind == marker.Hand {
			skip++
		} else {
			slots, skip = append(slots, slot{kind, skip, -1}), 0
		}
	}
	return slots
}

// claim works out which operands are the ones that vsgen wrote. The marker gives
// only their kinds and order, and people add operands of the same kinds, so it
// goes first by what an operand has in common with a wanted one, then by place.
func claim(operands []operand, entry marker.Attr, wanted []build.Expr) {
	slots := slotsOf(entry)
	if len(operands) > 1 {
		claimAlike(operands, slots, wanted)
	}
	// Lists go last: they are the ones that may not have been written.
	for _, lists := range []bool{false, true} {
		for i := range slots {
			if slots[i].at < 0 && lists == slots[i].fits(marker.List) {
				claimByPlace(operands, slots, i)
			}
		}
	}
}

func claimAlike(operands []operand, slots []slot, wanted []build.Expr) {
	for _, pair := range alikePairs(operands, wanted) {
		o := &operands[pair.operand]
		if o.owned || slices.ContainsFunc(operands, func(other operand) bool { return other.wanted == pair.wanted+1 }) {
			continue
		}
		free := func(s slot) bool { return s.at < 0 && s.fits(o.kind) }
		i := pair.wanted
		if i >= len(slots) || !free(slots[i]) {
			i = slices.IndexFunc(slots, free)
		}
		if i >= 0 {
			slots[i].at, o.owned, o.wanted = pair.operand, true, pair.wanted+1
		}
	}
}

func claimByPlace(operands []operand, slots []slot, i int) {
	first, last := 0, len(operands)-1
	for j, other := range slots {
		if other.at >= 0 && j < i {
			first = max(first, other.at+1)
		} else if other.at >= 0 {
			last = min(last, other.at-1)
		}
	}
	s, skip := &slots[i], slots[i].skip
	for j := first; j <= last; j++ {
		if operands[j].owned || !s.fits(operands[j].kind) {
			continue
		}
		// Nobody adds an empty list by hand, so that is vsgen's wherever it stands.
		if list, ok := operands[j].expr.(*build.ListExpr); ok && len(list.List) == 0 {
			s.at = j
			break
		}
		if skip >= 0 {
			s.at = j
		}
		skip--
	}
	if s.at >= 0 {
		operands[s.at].owned = true
	}
}

type likeness struct{ operand, wanted, shared, extra int }

// alikePairs returns the pairs that have something in common, most alike first.
func alikePairs(operands []operand, wanted []build.Expr) []likeness {
	var pairs []likeness
	for j, want := range wanted {
		has := map[string]bool{}
		eachLeaf(want, "", func(leaf string) { has[leaf] = true })
		for i, o := range operands {
			if o.kind != kindOf(want) {
				continue
			}
			pair := likeness{operand: i, wanted: j}
			eachLeaf(o.expr, "", func(leaf string) {
				if has[leaf] {
					pair.shared++
				} else {
					pair.extra++
				}
			})
			if pair.shared > 0 || syntax.Equal(o.expr, want) {
				pairs = append(pairs, pair)
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b likeness) int { return cmp.Or(b.shared-a.shared, a.extra-b.extra) })
	return pairs
}

// eachLeaf visits the strings in e, each prefixed with the keys that lead to it.
// It leaves out keyword arguments: every glob has much the same excludes.
func eachLeaf(e build.Expr, prefix string, visit func(string)) {
	switch e := e.(type) {
	case *build.StringExpr:
		visit(prefix + e.Value)
	case *build.ListExpr:
		for _, item := range e.List {
			eachLeaf(item, prefix, visit)
		}
	case *build.DictExpr:
		for _, entry := range e.List {
			if key, ok := entry.Key.(*build.StringExpr); ok {
				eachLeaf(entry.Value, prefix+key.Value+"\x00", visit)
			}
		}
	case *build.CallExpr:
		for _, arg := range e.List {
			eachLeaf(arg, prefix, visit)
		}
	}
}
