package model

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/model/value"
)

// IsTest reports whether Bazel takes t for a test, or a suite of them.
func (t *Target) IsTest() bool { return strings.HasSuffix(t.Kind, "_test") || t.Kind == "test_suite" }

// IsTestOnly reports whether only tests may depend on t.
func (t *Target) IsTestOnly() bool {
	v, _ := t.Attrs.Get("testonly")
	return t.IsTest() || v == value.Bool(true) || v == value.Int(1)
}

// TestOnlyThrough returns the dependency that made vsgen mark t test-only, or nil.
func (t *Target) TestOnlyThrough() *Target { return t.testOnlyThrough }

// spreadTestOnly marks every target that depends on a test-only one of its
// package, since Bazel would refuse it otherwise.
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
		for _, name := range t.localDeps(pkg) {
			dependents[name] = append(dependents[name], t)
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

// localDeps returns the names of the targets of pkg that t depends on.
func (t *Target) localDeps(pkg string) []string {
	var names []string
	bare := false // the attribute surely holds labels, so they need no colon
	add := func(labels ...string) {
		for _, text := range labels {
			if name, local := label.Key(pkg, text); local && (bare || label.Is(text)) {
				names = append(names, name)
			}
		}
	}
	visit := func(leaf value.Value) {
		switch leaf := leaf.(type) {
		case value.String:
			add(string(leaf))
		case *Deps:
			add(leaf.plainLabels()...)
		case *Files:
			for _, set := range leaf.Sets() {
				add(set.Srcs()...)
			}
		}
	}
	for _, attr := range t.Attrs {
		if attr.Key != "visibility" && attr.Key != "tags" {
			bare = slices.Contains([]string{"actual", "data", "hdrs", "srcs"}, attr.Key) || strings.HasSuffix(attr.Key, "deps")
			value.Walk(attr.Value, visit)
		}
	}
	for _, needed := range t.needs {
		names = append(names, needed.Name)
	}
	return names
}
