package link

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// A world is packages by path, and a record of which were asked for.
type world struct {
	packages map[string]*summary.Package
	asked    sync.Map
}

func (w *world) add(ref label.Ref, testOnly bool, deps ...label.Ref) {
	if w.packages[ref.Package] == nil {
		w.packages[ref.Package] = &summary.Package{Path: ref.Package}
	}
	t := summary.Target{Name: ref.Name, Generated: true, TestOnly: testOnly, Visibility: summary.Visibility{Unknown: true}}
	for _, dep := range deps {
		t.Deps = append(t.Deps, summary.Dep{Label: dep.String(), Sure: true, Site: &diag.Site{File: ref.String()}})
	}
	w.packages[ref.Package].Targets = append(w.packages[ref.Package].Targets, t)
}

// A linking is the workspace of some linkers, which share the verdicts in it.
type linking struct {
	*world
	engine   *engine.Engine
	verdicts engine.Query[*Verdict]
	ctx      *engine.Context
}

func (w *world) linking() linking {
	l := linking{world: w, engine: engine.New(engine.Config{})}
	l.verdicts = engine.Define(l.engine, "verdict", func(ctx *engine.Context, key string) *Verdict {
		path, name, _ := strings.Cut(key, ":")
		return New(l.Graph(path), linking{w, l.engine, l.verdicts, ctx}).Verdict(name)
	})
	l.engine.Begin(0, nil)
	l.ctx = l.engine.Root()
	return l
}

func (w *world) Summary(path string) *summary.Package { return w.packages[path] }

func (w *world) Graph(path string) *Graph {
	w.asked.Store(path, true)
	return Resolver{Scope: label.Scope{Package: path}, Summary: w.Summary}.Graph(w.packages[path])
}

func (l linking) Verdict(target label.Ref) (*Verdict, bool) {
	return l.verdicts.TryGet(l.ctx, target.Package+":"+target.Name)
}

func (l linking) link(path string) (Result, diag.List) {
	return New(l.Graph(path), l).Link(nil, &workspace.Repositories{})
}

func at(pkg int, name string) label.Ref { return label.Ref{Package: fmt.Sprint("p", pkg), Name: name} }

func TestOnlyWhatIsReachedIsResolved(t *testing.T) {
	w := &world{packages: map[string]*summary.Package{}}
	w.add(at(0, "app"), false, at(1, "lib"))
	w.add(at(1, "lib"), false, at(2, "base"))
	w.add(at(1, "other"), false, at(3, "unrelated"))
	w.add(at(2, "base"), true)
	w.add(at(3, "unrelated"), false)

	result, found := w.linking().link("p0")
	assert.Empty(t, found)
	assert.Equal(t, map[string]string{"app": at(1, "lib").String()}, result.TestOnlyThrough)
	_, asked := w.asked.Load("p3")
	assert.False(t, asked)
}

func TestALongCycleIsOneShortError(t *testing.T) {
	const packages = 10_000
	w := &world{packages: map[string]*summary.Package{}}
	for i := range packages {
		w.add(at(i, "x"), false, at((i+1)%packages, "x"))
	}
	l := w.linking()
	_, first := l.link("p7")
	_, second := l.link("p9000")
	require.Len(t, first, 1)
	assert.Equal(t, first.Error(), second.Error())
	assert.Len(t, first[0].Related, mostEdges)
	assert.Contains(t, first[0].Message, "9950 more")
}

// TestTheOrderOfLinkingChangesNothing links random graphs a package at a time with
// verdicts of its own, and all at once with shared ones, and checks both against plain reachability.
func TestTheOrderOfLinkingChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var refs []label.Ref
		for i := range 12 {
			refs = append(refs, at(i/2, fmt.Sprint("t", i%2)))
		}
		w := &world{packages: map[string]*summary.Package{}}
		deps, marked := map[label.Ref][]label.Ref{}, map[label.Ref]bool{}
		for _, ref := range refs {
			for range random.IntN(3) {
				deps[ref] = append(deps[ref], refs[random.IntN(len(refs))])
			}
			marked[ref] = random.IntN(8) == 0
			w.add(ref, marked[ref], deps[ref]...)
		}

		shared := w.linking()
		var running sync.WaitGroup
		for _, own := range w.packages {
			running.Go(func() {
				alone, aloneFound := w.linking().link(own.Path)
				together, found := shared.link(own.Path)
				assert.Equal(t, alone, together)
				assert.Equal(t, aloneFound.Error(), found.Error())
				cyclic := false
				for _, target := range own.Targets {
					ref := label.Ref{Package: own.Path, Name: target.Name}
					below := reachable(deps, ref)
					cyclic = cyclic || slices.Contains(below, ref)
					_, spread := alone.TestOnlyThrough[ref.Name]
					assert.Equal(t, !marked[ref] && slices.ContainsFunc(below, func(r label.Ref) bool { return marked[r] }), spread)
				}
				assert.Equal(t, cyclic, found.Err() != nil)
			})
		}
		running.Wait()
	}
}

func reachable(deps map[label.Ref][]label.Ref, from label.Ref) []label.Ref {
	reached := slices.Clone(deps[from])
	for i := 0; i < len(reached); i++ {
		for _, next := range deps[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return reached
}

func TestVisibility(t *testing.T) {
	groups := &summary.Package{}
	for name, group := range map[string]summary.PackageGroup{
		"tree": {Packages: []string{"//lib/..."}}, "others": {Packages: []string{"//lib", "//li/..."}}, "public": {Packages: []string{"public"}},
		"but": {Packages: []string{"//...", "-//lib/app"}}, "including": {Packages: []string{"-//lib/app"}, Includes: []string{":tree"}},
		"circle": {Includes: []string{":circle"}},
	} {
		groups.Targets = append(groups.Targets, summary.Target{Name: name, Group: &group})
	}
	viewer := summary.Viewer{Path: "lib/app", Summary: func(string) *summary.Package { return groups }}
	for spec, want := range map[string]bool{
		"//visibility:public": true, "//visibility:private": false,
		"//lib/app:__pkg__": true, "@//lib/app:__pkg__": true, "//lib:__pkg__": false, "@other//lib/app:__pkg__": false,
		":__subpackages__": true, "//:__subpackages__": true, "//li:__subpackages__": false,
		":unknown": true, ":tree": true, ":others": false, ":but": false, ":including": true, ":circle": false, ":public": true,
	} {
		assert.Equal(t, want, viewer.Sees("lib", &summary.Target{Visibility: summary.Visibility{Specs: []string{spec}}}), spec)
	}
}
