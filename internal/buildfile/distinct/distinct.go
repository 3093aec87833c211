// Package distinct keeps an attribute from giving one label twice, which Bazel
// refuses however the two are spelt and wherever they stand: in a list, a glob
// or a branch of a select.
//
// It only ever takes things out of what vsgen writes. Rendering uses it on
// vsgen's operands among themselves, and merging against a person's.
package distinct

import (
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// A Package is what tells the labels of one build file apart.
type Package struct {
	label.Scope
	// IsFile reports whether a path is a source file, and Files lists them all.
	IsFile func(path string) bool
	Files  func() []string

	outs  map[string][]string // by rule
	maker map[string]string   // by output
}

// Declare records a file that a rule of the package generates.
func (p *Package) Declare(rule, out string) {
	if p.outs == nil {
		p.outs, p.maker = map[string][]string{}, map[string]string{}
	}
	p.outs[rule] = append(p.outs[rule], out)
	p.maker[out] = rule
}

// HasOutputs reports whether any was declared.
func (p *Package) HasOutputs() bool { return p.outs != nil }

// A Set is the labels that an attribute has been given so far.
type Set struct {
	pkg *Package
	// byFile says that a rule and its outputs count as the same.
	byFile bool
	keys   map[string]bool
	globs  []syntax.Glob
	// Doubtful collects the labels that may be given twice, and cannot be left out.
	Doubtful *[]string
}

// NewSet returns an empty set. With byFile, the attribute takes each file once,
// so a generated file repeats the rule that makes it.
func (p *Package) NewSet(byFile bool) *Set {
	return &Set{pkg: p, byFile: byFile, Doubtful: new([]string)}
}

// fresh returns an empty set for another part of the same attribute.
func (s *Set) fresh() *Set { return &Set{pkg: s.pkg, byFile: s.byFile, Doubtful: s.Doubtful} }

// Add puts contents in the set.
func (s *Set) Add(contents syntax.Contents) {
	for _, item := range contents.Items {
		s.add(item.Text)
	}
	s.globs = append(s.globs, contents.Globs...)
}

func (s *Set) add(text string) {
	if s.keys == nil {
		s.keys = map[string]bool{}
	}
	key, _ := s.pkg.Key(text)
	s.keys[key] = true
}

// IsEmpty reports whether nothing was added.
func (s *Set) IsEmpty() bool { return len(s.keys)+len(s.globs) == 0 }

// Has reports whether giving a label would repeat something in the set.
func (s *Set) Has(text string) bool {
	key, local := s.pkg.Key(text)
	if s.lists(key) || local && s.globsTake(key) {
		return true
	}
	if !s.byFile || !local {
		return false
	}
	if rule, generated := s.pkg.maker[key]; generated {
		return s.lists(rule)
	}
	outs := s.pkg.outs[key]
	return len(outs) > 0 && !slices.ContainsFunc(outs, func(out string) bool { return !s.lists(out) })
}

func (s *Set) lists(key string) bool { return s.keys[key] }

func (s *Set) globsTake(file string) bool {
	return slices.ContainsFunc(s.globs, func(g syntax.Glob) bool { return g.Takes(file) }) && s.pkg.IsFile(file)
}

// Without returns e, which vsgen wants to write, less what is in the set. It does not change e.
func (s *Set) Without(e build.Expr) build.Expr {
	switch e := e.(type) {
	case *build.ListExpr:
		return &build.ListExpr{List: slices.DeleteFunc(slices.Clone(e.List), s.repeats)}
	case *build.BinaryExpr:
		return sum(s.Without(e.X), s.Without(e.Y))
	case *build.CallExpr:
		if syntax.Callee(e) == "glob" {
			return s.excludeFrom(e)
		}
	}
	return mapBranches(e, func(branch *build.KeyValueExpr) build.Expr { return s.Without(branch.Value) })
}

func (s *Set) repeats(item build.Expr) bool {
	text, ok := item.(*build.StringExpr)
	if !ok {
		return false
	}
	if s.Has(text.Value) {
		return true
	}
	if key, _ := s.pkg.Key(text.Value); s.byFile && slices.ContainsFunc(s.pkg.outs[key], s.lists) {
		*s.Doubtful = append(*s.Doubtful, text.Value) // its other outputs are needed
	}
	return false
}

// excludeFrom returns one of vsgen's globs, with excludes for what the set has of its files.
func (s *Set) excludeFrom(call *build.CallExpr) build.Expr {
	globs := syntax.Variables(nil).Read(call).Globs
	if len(globs) == 0 {
		return call
	}
	own := globs[0]
	var more []string
	for key := range s.keys {
		if own.Takes(key) && s.pkg.IsFile(key) {
			more = append(more, key)
		}
	}
	for _, other := range s.globs {
		more = append(more, s.overlap(own, other)...)
	}
	if len(more) == 0 {
		return call
	}
	return syntax.GlobCall(syntax.Glob{Include: own.Include, Exclude: slices.Concat(own.Exclude, more)})
}

// overlap returns excludes that keep own from taking what other does: patterns
// where those say just that, so that a new file needs no run, and otherwise files.
func (s *Set) overlap(own, other syntax.Glob) []string {
	shared := slices.DeleteFunc(slices.Clone(other.Include), func(theirs string) bool {
		return !slices.ContainsFunc(own.Include, func(ours string) bool {
			both, known := glob.Intersect(ours, theirs)
			return !known || len(both) > 0
		})
	})
	misread := func(pattern string) bool { return strings.ContainsAny(pattern, "()?") }
	if len(shared) == 0 || len(other.Exclude) == 0 && !slices.ContainsFunc(shared, misread) {
		return shared
	}
	return slices.DeleteFunc(s.pkg.Files(), func(file string) bool { return !own.Takes(file) || !other.Takes(file) })
}

// sum returns x + y, less an empty list.
func sum(x, y build.Expr) build.Expr {
	empty := &build.ListExpr{}
	switch {
	case syntax.Equal(x, empty):
		return y
	case syntax.Equal(y, empty):
		return x
	}
	return syntax.Sum([]build.Expr{x, y})
}

// mapBranches returns a select with other values. Anything else it returns as it is.
func mapBranches(e build.Expr, change func(*build.KeyValueExpr) build.Expr) build.Expr {
	branches := syntax.Branches(e)
	call, isCall := e.(*build.CallExpr)
	if branches == nil || !isCall {
		return e
	}
	changed := &build.DictExpr{ForceMultiLine: branches.ForceMultiLine}
	for _, branch := range branches.List {
		changed.List = append(changed.List, &build.KeyValueExpr{Key: branch.Key, Value: change(branch)})
	}
	return syntax.Call("select", append([]build.Expr{changed}, call.List[1:]...)...)
}
