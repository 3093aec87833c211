package merge

import (
	"cmp"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// The marker gives only the kinds and the order of vsgen's operands, and people
// add operands of the same kinds, in front as well as behind. This file works out
// which are whose.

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

// claim marks the operands that vsgen wrote. It goes by the marker's places,
// unless another operand has more in common with what vsgen wants. If that
// evidence is weak too, it does not guess.
func (a *attrMerger) claim(operands []operand, entry marker.Attr, wanted []build.Expr) {
	byLikeness := slices.Clone(operands)
	claimByPlace(operands, slotsOf(entry))
	if len(operands) == 1 {
		return
	}
	likes := make([]likeness, len(operands))
	doubtful := false
	for i, o := range operands {
		likes[i] = a.likeness(o, wanted)
		doubtful = doubtful || o.owned && !likes[i].isSafe(o)
	}
	if !doubtful && slices.ContainsFunc(operands, func(o operand) bool { return o.owned }) {
		return
	}
	slots := slotsOf(entry)
	claimAlike(byLikeness, slots, likes)
	claimByPlace(byLikeness, slots)
	for i, o := range byLikeness {
		if o.owned && !operands[i].owned && likes[i].extra >= likes[i].shared && likes[i].shared > 0 {
			const format = "vsgen cannot tell whether it wrote this part of %s of %s, or the like one beside it"
			a.conflict(diag.Errorf(a.siteOf(o.expr), format, a.want.Name, a.name).
				Fix(`Remove from yours what VARIANTS.star now gives, or run with -force to go by the marker's order.`))
			return
		}
	}
	a.misread = a.misread || !slices.EqualFunc(operands, byLikeness, func(x, y operand) bool { return x.owned == y.owned })
	copy(operands, byLikeness)
}

func claimByPlace(operands []operand, slots []slot) {
	// Lists go last: they are the ones that may not have been written.
	for _, lists := range []bool{false, true} {
		for i := range slots {
			if slots[i].at < 0 && lists == slots[i].fits(marker.List) {
				fillSlot(operands, slots, i)
			}
		}
	}
}

func fillSlot(operands []operand, slots []slot, i int) {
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
		if skip >= 0 {
			s.at = j
		}
		skip--
	}
	if s.at >= 0 {
		operands[s.at].owned = true
	}
}

func claimAlike(operands []operand, slots []slot, likes []likeness) {
	order := make([]int, len(operands))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Or(likes[j].shared-likes[i].shared, likes[i].extra-likes[j].extra) })
	for _, i := range order {
		free := func(s slot) bool { return s.at < 0 && s.fits(operands[i].kind) }
		n := likes[i].wanted
		if n < 0 || n >= len(slots) || !free(slots[n]) {
			n = slices.IndexFunc(slots, free)
		}
		// An empty list is evidence too: people have no reason to add one.
		if n >= 0 && (likes[i].shared > 0 || !isWritten(operands[i].expr)) {
			slots[n].at, operands[i].owned = i, true
		}
	}
}

// A likeness counts the strings of an operand that vsgen wants, and those that
// it does not. A deleted file is neither: it could be anyone's.
type likeness struct {
	shared, extra int
	wanted        int // the most alike of the wanted operands, or -1
}

// isSafe reports whether taking o for vsgen's could lose nothing.
func (l likeness) isSafe(o operand) bool {
	return l.extra == 0 && (l.shared > 0 || o.kind == marker.List)
}

func (a *attrMerger) likeness(o operand, wanted []build.Expr) likeness {
	count := func(isShared func(leaf string) bool) (l likeness) {
		eachLeaf(o.expr, "", func(leaf string) {
			if isShared(leaf) {
				l.shared++
			} else if o.kind != marker.List || !a.goesWithoutSaying(leaf) {
				l.extra++
			}
		})
		return l
	}
	// Across a switch of mode, a list's files are globbed and a glob's are listed.
	accounted := func(leaf string) bool {
		return o.kind == marker.List && a.want.Globbed != nil && a.want.Globbed(leaf) || o.kind == marker.Glob && listsAny(wanted, leaf)
	}
	best := count(accounted)
	best.wanted = -1
	for j, want := range wanted {
		if o.kind != kindOf(want) {
			continue
		}
		has := map[string]bool{}
		eachLeaf(want, "", func(leaf string) { has[leaf] = true })
		l := count(func(leaf string) bool { return has[leaf] || accounted(leaf) })
		// vsgen's select is hollow when a person's gives all that it would.
		if syntax.Equal(o.expr, want) || o.kind == marker.Select && syntax.Equal(o.expr, hollow(want)) {
			l.shared++
		}
		l.wanted = j
		if l.shared > best.shared {
			best = l
		}
	}
	return best
}

// listsAny reports whether a wanted list holds a file that matches pattern.
func listsAny(wanted []build.Expr, pattern string) bool {
	return slices.ContainsFunc(wanted, func(want build.Expr) bool {
		return slices.ContainsFunc(build.Strings(want), func(file string) bool { return glob.Matches(pattern, file) })
	})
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

// pair gives each wanted operand an owned one of its kind: the most alike, or else the next.
func (a *attrMerger) pair(operands []operand, wanted []build.Expr) {
	isPaired := func(j int) bool {
		return slices.ContainsFunc(operands, func(o operand) bool { return o.wanted == j+1 })
	}
	for i, o := range operands {
		if o.owned && len(wanted) > 1 {
			if j := a.likeness(o, wanted).wanted; j >= 0 && !isPaired(j) {
				operands[i].wanted = j + 1
			}
		}
	}
	for j, want := range wanted {
		isFree := func(o operand) bool { return o.owned && o.wanted == 0 && o.kind == kindOf(want) }
		if i := slices.IndexFunc(operands, isFree); i >= 0 && !isPaired(j) {
			operands[i].wanted = j + 1
		}
	}
}
