package merge

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// mergeValue makes old, which vsgen owns, say what want says. It works in place
// where it can, so that comments stay on their nodes.
func (a *attrMerger) mergeValue(old, want build.Expr, sorted bool) build.Expr {
	if old == want || isKept(old) {
		return old
	}
	switch old := old.(type) {
	case *build.ListExpr:
		if want, ok := want.(*build.ListExpr); ok {
			a.mergeList(old, want, sorted)
			return old
		}
	case *build.DictExpr:
		if want, ok := want.(*build.DictExpr); ok {
			a.mergeDict(old, want, false)
			return old
		}
	case *build.CallExpr:
		if want, ok := want.(*build.CallExpr); ok && syntax.Callee(old) == syntax.Callee(want) {
			a.mergeArguments(old, want, sorted)
			return old
		}
	case *build.BinaryExpr:
		if a.mergeInnerSum(old, want, sorted) {
			return old
		}
	}
	if syntax.Equal(old, want) || a.keyOf(old) != "" && a.keyOf(old) == a.keyOf(want) {
		return old
	}
	return a.overwrite(old, want)
}

// mergeInnerSum handles a sum in a branch of a select or under a key, of which
// the marker says nothing. It reports false unless each wanted operand is there.
func (a *attrMerger) mergeInnerSum(old *build.BinaryExpr, want build.Expr, sorted bool) bool {
	operands := flatten(old)
	var entry marker.Attr
	var wanted []build.Expr
	for _, o := range flatten(want) {
		entry.Operands, wanted = append(entry.Operands, o.kind), append(wanted, o.expr)
	}
	a.claim(operands, entry, wanted)
	a.pair(operands, wanted)
	paired := 0
	for _, o := range operands {
		if o.wanted > 0 {
			paired++
		} else if o.kind == marker.Glob && a.likeness(o, wanted).shared > 0 {
			return false // vsgen's own, from before a switch to lists
		}
	}
	if paired < len(wanted) || slices.ContainsFunc(operands, func(o operand) bool { return o.wanted > 0 && o.kind == marker.Value }) {
		return false
	}
	wanted = a.withoutRepeats(operands, wanted)
	for _, o := range operands {
		if o.wanted > 0 {
			a.mergeValue(o.expr, wanted[o.wanted-1], sorted)
		}
	}
	return true
}

func (a *attrMerger) overwrite(old, want build.Expr) build.Expr {
	a.changes++
	if holdsKeep(old) {
		d := diag.Errorf(a.siteOf(old), `vsgen must replace this value in %s of %s, but a part of it is marked "# keep"`, a.want.Name, a.name).
			Fix(`Mark the whole attribute "# keep", or run with -force to replace it.`)
		if !a.conflict(d) {
			return old
		}
	}
	a.noteOverwritten(old)
	moveComments(old, want)
	a.orphans = append(a.orphans, commentOut(old)...)
	return want
}

func (a *attrMerger) noteOverwritten(old build.Expr) {
	a.noteLoss(diag.Notef(a.siteOf(old), "%s of %s is overwritten; it was %s", a.want.Name, a.name, a.excerpt(old)).
		Fix(`To keep a value that you set, put "# keep" after it.`))
}

func (a *attrMerger) excerpt(e build.Expr) string {
	const longest = 200
	text := strings.Join(strings.Fields(string(a.textOf(e))), " ")
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return text
}

// drop accounts for an item that goes, and returns the comments to leave for it.
func (a *attrMerger) drop(e build.Expr) []build.Comment {
	a.changes++
	if text, ok := e.(*build.StringExpr); !ok || !a.goesWithoutSaying(text.Value) {
		a.noteDropped(e)
	}
	return commentOut(e)
}

// goesWithoutSaying reports whether an item is a deleted file, or is still there
// through a glob, a person's operand or another attribute.
func (a *attrMerger) goesWithoutSaying(item string) bool {
	if slices.ContainsFunc(a.yielded, func(given *distinct.Set) bool { return given.Has(item) }) {
		return true
	}
	file, _ := a.Labels.Key(item)
	if !a.want.Labels || item != label.OfFile(file) || label.CheckName(file) != nil {
		return false
	}
	return a.want.Globbed != nil && a.want.Globbed(file) || a.Deleted(file) && !a.declared()[file] || a.movedFrom(a.want.Name, file)
}

func (a *attrMerger) noteDropped(e build.Expr) {
	a.dropped = append(a.dropped, a.excerpt(e))
	if a.droppedSite == nil {
		a.droppedSite = a.siteOf(e)
	}
}

// keyOf returns what makes two strings the same item, or "" for other nodes.
func (a *attrMerger) keyOf(e build.Expr) string {
	text, ok := e.(*build.StringExpr)
	switch {
	case !ok:
		return ""
	case a.want.Labels || a.want.Distinct:
		key, _ := a.Labels.Key(text.Value)
		return "=" + key
	}
	return "=" + text.Value
}

func (a *attrMerger) mergeList(old, want *build.ListExpr, sorted bool) {
	items := series{
		key: func(_ int, e build.Expr) string { return cmp.Or(a.keyOf(e), syntax.Atom(e), string(kindOf(e))) },
		merge: func(old, want build.Expr) build.Expr {
			if want == nil {
				want = hollow(old)
			}
			return a.mergeValue(old, want, false)
		},
	}
	if !sorted {
		old.List = a.mergeSeries(old.List, want.List, &old.End, items)
		return
	}
	before := a.changes
	old.List = a.mergeSeries(old.List, inOldOrder(old.List, want.List, items.key), &old.End, items)
	// Like buildifier, leave alone the order of a list that has comment lines.
	sortable := len(old.End.Before) == 0 && !slices.ContainsFunc(old.List, func(e build.Expr) bool {
		return len(e.Comment().Before) > 0 || a.keyOf(e) == ""
	})
	if a.changes > before && sortable {
		slices.SortStableFunc(old.List, compareItems)
	}
}

// inOldOrder reorders want so that the items which are there already keep their
// order, and each new one comes before the first that sorts after it.
func inOldOrder(old, want []build.Expr, key func(int, build.Expr) string) []build.Expr {
	present := make([]build.Expr, len(old))
	var added []build.Expr
	for j, i := range matchByKey(old, want, key) {
		if i >= 0 {
			present[i] = want[j]
		} else {
			added = append(added, want[j])
		}
	}
	ordered := make([]build.Expr, 0, len(want))
	for _, item := range present {
		if item == nil {
			continue
		}
		for len(added) > 0 && compareItems(added[0], item) < 0 {
			ordered, added = append(ordered, added[0]), added[1:]
		}
		ordered = append(ordered, item)
	}
	return append(ordered, added...)
}

func compareItems(a, b build.Expr) int {
	x, xOK := a.(*build.StringExpr)
	y, yOK := b.(*build.StringExpr)
	if !xOK || !yOK {
		return 0
	}
	return syntax.CompareItems(x.Value, y.Value)
}

func (a *attrMerger) mergeDict(old, want *build.DictExpr, sorted bool) {
	entries := func(dict *build.DictExpr) []build.Expr {
		list := make([]build.Expr, len(dict.List))
		for i, entry := range dict.List {
			list[i] = entry
		}
		return list
	}
	key := func(_ int, e build.Expr) string {
		entry, _ := e.(*build.KeyValueExpr)
		if text, ok := entry.Key.(*build.StringExpr); ok {
			return "=" + text.Value
		}
		return syntax.Atom(entry.Key)
	}
	// The order of keys means nothing, so one that buildifier's lint has sorted stands.
	ordered := keysInOldOrder(entries(old), entries(want), key)
	merged := a.mergeSeries(entries(old), ordered, &old.End, series{key, func(old, want build.Expr) build.Expr {
		entry, _ := old.(*build.KeyValueExpr)
		wanted := hollow(entry.Value)
		if want, ok := want.(*build.KeyValueExpr); ok {
			wanted = want.Value
		}
		entry.Value = a.mergeValue(entry.Value, wanted, sorted)
		return entry
	}})
	old.List = make([]*build.KeyValueExpr, len(merged))
	for i, e := range merged {
		old.List[i], _ = e.(*build.KeyValueExpr)
	}
	old.ForceMultiLine = old.ForceMultiLine || want.ForceMultiLine
}

// keysInOldOrder reorders want so that the entries which are there already keep
// their order, and the new ones their places.
func keysInOldOrder(old, want []build.Expr, key func(int, build.Expr) string) []build.Expr {
	partners := matchByKey(old, want, key)
	var places []int
	for j, i := range partners {
		if i >= 0 {
			places = append(places, j)
		}
	}
	byOld := slices.SortedFunc(slices.Values(places), func(x, y int) int { return partners[x] - partners[y] })
	ordered := slices.Clone(want)
	for n, j := range places {
		ordered[j] = want[byOld[n]]
	}
	return ordered
}

// mergeArguments merges the arguments of a select or a glob.
func (a *attrMerger) mergeArguments(old, want *build.CallExpr, sorted bool) {
	isSelect := kindOf(old) == marker.Select
	if !isSelect {
		// Patterns are no files, so the loss of one always gets its note.
		files := a.want
		defer func() { a.want = files }()
		a.want = &Attr{Name: files.Name, IsList: true}
	}
	old.List = a.mergeSeries(old.List, want.List, &old.End, series{
		key: func(i int, e build.Expr) string { return cmp.Or(syntax.KeywordOf(e), strconv.Itoa(i)) },
		merge: func(old, want build.Expr) build.Expr {
			if keyword, ok := old.(*build.AssignExpr); ok {
				wanted := hollow(keyword.RHS)
				if want, ok := want.(*build.AssignExpr); ok {
					wanted = want.RHS
				}
				keyword.RHS = a.mergeValue(keyword.RHS, wanted, !isSelect)
				return keyword
			}
			branches, isDict := old.(*build.DictExpr)
			if wanted, ok := want.(*build.DictExpr); ok && isDict {
				a.mergeDict(branches, wanted, sorted)
				return branches
			}
			return a.mergeValue(old, cmp.Or(want, hollow(old)), !isSelect)
		},
	})
}
