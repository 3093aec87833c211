package render

import (
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// An attribute is being rendered.
type attribute struct {
	*renderer
	merge.Attr
}

// A run is what becomes one list: neighbouring lists, files and deps.
type run struct {
	items      value.List // or, while all are strings, just texts
	texts      []string
	ownedEmpty bool
}

func (r *run) add(texts []string) {
	switch {
	case r.items != nil:
		r.items = append(r.items, value.Strings(texts...)...)
	case r.texts == nil:
		r.texts = texts
	default:
		r.texts = append(r.texts, texts...)
	}
}

// A part is an operand: a run, or a node that is complete.
type part struct {
	run  *run
	node build.Expr
}

// parts renders v as the terms of a sum. At the top of an attribute and in
// its selects, lists are put in buildifier's form; deeper down they stay as given.
func (a *attribute) parts(v value.Value, top bool) []part {
	var parts []part
	current := func() *run {
		// Where order means nothing, all the lists are one.
		for i, p := range slices.Backward(parts) {
			if p.run != nil && (i == len(parts)-1 || top && a.Sorted) {
				return p.run
			}
		}
		parts = append(parts, part{run: &run{}})
		return parts[len(parts)-1].run
	}
	operands, globbed := value.Operands(v), false
	for _, operand := range operands {
		switch operand := operand.(type) {
		case value.List:
			current().addList(operand)
		case *model.Deps:
			labels, _ := operand.Labels(a.lookup)
			a.takesLabels(top)
			current().add(a.ordered(labels, top))
		case *model.Files:
			a.takesLabels(top)
			switch {
			case !a.glob:
				current().add(a.ordered(a.lister.Listing(a.lister.Files(operand)), top))
				current().ownedEmpty = true
			case !globbed:
				globbed = true
				for _, node := range a.globs(operands, current) {
					parts = append(parts, part{node: node})
				}
			}
		default:
			parts = append(parts, part{node: a.node(operand, top)})
		}
	}
	for _, p := range parts {
		if p.run != nil {
			a.tidy(p.run, top)
		}
	}
	return parts
}

// soleTexts returns the strings of parts that are one list of nothing else, or nil.
func soleTexts(parts []part) []string {
	if len(parts) != 1 || parts[0].run == nil || len(parts[0].run.texts) == 0 {
		return nil
	}
	return parts[0].run.texts
}

func (a *attribute) operands(parts []part) []build.Expr {
	nodes := make([]build.Expr, 0, len(parts))
	for _, p := range parts {
		if p.run == nil {
			nodes = append(nodes, p.node)
		} else if list := a.list(p.run); len(list.List) > 0 || p.run.ownedEmpty {
			nodes = append(nodes, list)
		}
	}
	return nodes
}

func (r *run) addList(list value.List) {
	if texts := list.Texts(); len(texts) == len(list) {
		r.add(texts)
		return
	}
	if r.items == nil {
		r.items, r.texts = value.Strings(r.texts...), nil
	}
	r.items = append(r.items, list...)
}

// takesLabels notes that the attribute gets files or deps, whatever its name.
func (a *attribute) takesLabels(top bool) {
	a.Labels = true
	a.Distinct = a.Distinct || top && a.IsList
}

// ordered gives labels their apparent names. It sorts them and drops repeats, unless the whole list will be sorted anyway.
func (a *attribute) ordered(labels []string, top bool) []string {
	for i, text := range labels {
		labels[i] = a.apparent(text)
	}
	if top && a.Sorted {
		return labels
	}
	return a.sorted(labels)
}

// sorted puts texts in buildifier's order, and labels in their shortest form.
func (a *attribute) sorted(texts []string) []string {
	for i, text := range texts {
		if !a.Labels || !label.Is(text) || text[0] == ':' {
			continue
		}
		// A label with a repository stays as it is: it means another thing in a workspace that uses this one.
		if name, local := a.labels.Key(text); local && text[0] != '@' {
			texts[i] = ":" + name
		} else {
			texts[i] = label.Shorten(text)
		}
	}
	slices.SortFunc(texts, syntax.CompareItems)
	return slices.Compact(texts)
}

// tidy counts the items of a run that is complete, and puts its texts in their form.
func (a *attribute) tidy(r *run, top bool) {
	a.items += len(r.items) + len(r.texts)
	if top && a.Sorted {
		r.texts = a.sorted(r.texts)
	} else if top && a.Labels {
		for i, text := range r.texts {
			r.texts[i] = label.Shorten(text)
		}
	}
}

func (a *attribute) list(r *run) *build.ListExpr {
	if r.items == nil {
		return syntax.Strings(r.texts)
	}
	list := &build.ListExpr{}
	for _, item := range r.items {
		list.List = append(list.List, a.sum(item, false))
	}
	return list
}

// globs renders all the files among operands together, so that none is taken twice.
func (a *attribute) globs(operands []value.Value, current func() *run) []build.Expr {
	var all []*model.Files
	for _, operand := range operands {
		if files, ok := operand.(*model.Files); ok {
			all = append(all, files)
		}
	}
	globbed := a.lister.Globs(all)
	if lister := a.lister; a.Globbed == nil {
		a.Globbed = func(file string) bool { return globbed.Takes(file) && lister.IsFile(file) }
	}
	if globbed.MayHaveRest || len(globbed.Globs) == 0 {
		current().add(a.ordered(a.lister.Listing(globbed.Rest), false))
		current().ownedEmpty = true
	}
	nodes := make([]build.Expr, len(globbed.Globs))
	for i, g := range globbed.Globs {
		nodes[i] = syntax.GlobCall(g)
	}
	return nodes
}

// sum renders v as one expression, in a place where something must be written.
func (a *attribute) sum(v value.Value, top bool) build.Expr {
	// What a branch or an entry globs says nothing about the attribute's own lists.
	outer := a.Globbed
	defer func() { a.Globbed = outer }()
	a.Globbed = nil
	operands := a.operands(a.parts(v, top))
	if len(operands) > 1 {
		operands = slices.DeleteFunc(operands, func(e build.Expr) bool { return syntax.Equal(e, &build.ListExpr{}) })
	}
	if len(operands) == 0 {
		return &build.ListExpr{}
	}
	return syntax.Sum(operands)
}

// node renders a value that is no list.
func (a *attribute) node(v value.Value, top bool) build.Expr {
	switch v := v.(type) {
	case value.String:
		if top && a.Labels {
			return syntax.String(label.Shorten(string(v)))
		}
		return syntax.String(string(v))
	case value.Int, value.Float:
		return &build.LiteralExpr{Token: v.String()}
	case value.Symbol:
		return a.symbol(v)
	case value.Dict:
		return a.dict(v, false)
	case value.Select:
		branches := a.dict(v.Branches, top)
		branches.ForceMultiLine = true
		if v.NoMatchError != "" {
			return syntax.Call("select", branches, syntax.Keyword("no_match_error", syntax.String(v.NoMatchError)))
		}
		return syntax.Call("select", branches)
	}
	return &build.Ident{Name: value.Format(v)}
}

// symbol notes what the rule must load. To the merge a symbol is a literal, as a number is.
func (a *attribute) symbol(s value.Symbol) build.Expr {
	if load := (merge.Symbol{Name: s.Name, Bzl: a.apparent(s.Bzl)}); !slices.Contains(a.symbols, load) {
		a.symbols = append(a.symbols, load)
	}
	return &build.LiteralExpr{Token: s.Name}
}

func (a *attribute) dict(d value.Dict, top bool) *build.DictExpr {
	dict := &build.DictExpr{List: make([]*build.KeyValueExpr, len(d))}
	for i, entry := range d {
		dict.List[i] = &build.KeyValueExpr{Key: syntax.String(entry.Key), Value: a.sum(entry.Value, top)}
	}
	return dict
}
