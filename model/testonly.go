package model

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/value"
)

// IsTest reports whether Bazel takes t for a test, or a suite of them.
func (t *Target) IsTest() bool { return summary.IsTestKind(t.Kind) }

// IsTestOnly reports whether only tests may depend on t.
func (t *Target) IsTestOnly() bool {
	v, _ := t.Attrs.Get("testonly")
	return t.IsTest() || v == value.Bool(true) || v == value.Int(1)
}

// TestOnlyThrough returns the dependency that made vsgen mark t test-only, or nil.
func (t *Target) TestOnlyThrough() *Target { return t.testOnlyThrough }

// spreadTestOnly marks every target that depends on a test-only one of its
// package, since Bazel would refuse it otherwise. That makes a finished model
// right by itself. What comes from other packages or by hand is left to linking.
func spreadTestOnly(pkg string, targets []*Target) {
	if !slices.ContainsFunc(targets, (*Target).IsTestOnly) {
		return
	}
	var marked []*Target
	dependents := map[string][]*Target{}
	for _, t := range targets {
		if t.IsTestOnly() {
			marked = append(marked, t)
		}
		for _, dep := range t.deps() {
			if name, local := label.Key(pkg, dep.Label); local {
				dependents[name] = append(dependents[name], t)
			}
		}
	}
	for i := 0; i < len(marked); i++ { // the loop adds to marked
		for _, t := range dependents[marked[i].Name] {
			if !t.IsTestOnly() {
				t.Attrs, t.testOnlyThrough = t.Attrs.With("testonly", value.Bool(true)), marked[i]
				marked = append(marked, t)
			}
		}
	}
}
