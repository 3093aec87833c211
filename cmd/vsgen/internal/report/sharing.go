package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// mostCompared keeps the report short where there are many variants.
const mostCompared = 8

// sharing says whom the target is shared with, and what keeps it apart from the others of its kind.
func (x *explainer) sharing() {
	if x.target == nil || !x.Model.Options().Share {
		return
	}
	name, shared := x.target.Name, x.Disk.Linked().Shared
	aliases := x.aliases[name]
	var lines []string
	if shared[name] != "" {
		lines = append(lines, "It is the same as "+shared[name]+", which is built in its place.")
	} else if len(aliases) > 0 {
		lines = append(lines, "It is built for "+spell.List(aliases)+" too.")
	}
	var differences []link.Difference
	if !x.style.brief {
		differences = x.Disk.Apart(name)
	}
	for _, d := range differences[:min(len(differences), mostCompared)] {
		lines = append(lines, "Apart from "+d.Other+": "+x.describeDifference(d)+".")
	}
	if more := len(differences) - mostCompared; more > 0 {
		lines = append(lines, fmt.Sprintf("Apart from %d more.", more))
	}
	if len(lines) > 0 {
		x.printf("\n%s\n  %s\n", x.style.bold("sharing"), strings.Join(lines, "\n  "))
	}
}

func (x *explainer) describeDifference(d link.Difference) string {
	switch {
	case d.Reason != "":
		return printable(d.Reason)
	case d.Ours != nil:
		return fmt.Sprintf("%s has %s here and %s there, which are not the same", d.Attr, spell.List(d.Ours), spell.List(d.Theirs))
	}
	ours, theirs := x.wordsOf(d.Target, d.Attr), x.wordsOf(d.OtherTarget, d.Attr)
	onlyOurs := slices.DeleteFunc(slices.Clone(ours), func(word string) bool { return slices.Contains(theirs, word) })
	onlyTheirs := slices.DeleteFunc(slices.Clone(theirs), func(word string) bool { return slices.Contains(ours, word) })
	if len(onlyOurs)+len(onlyTheirs) == 0 {
		return d.Attr + " is written differently"
	}
	return printable(fmt.Sprintf("%s has %s here and %s there", d.Attr, spell.List(onlyOurs), spell.List(onlyTheirs)))
}

// wordsOf returns the files and values in an attribute of a target, as it would be without sharing.
func (x *explainer) wordsOf(name, attr string) []string {
	targets := x.Model.Targets()
	t := targets[slices.IndexFunc(targets, func(t *model.Target) bool { return t.Name == name })]
	v, isSet := t.Attrs.Get(attr)
	if !isSet && attr == "kind" {
		return []string{t.Kind}
	}
	var words []string
	value.Walk(v, func(leaf value.Value) {
		switch leaf := leaf.(type) {
		case nil, *model.Deps:
		case *model.Files:
			words = append(words, x.Disk.Lister().Files(leaf)...)
		default:
			words = append(words, leaf.String())
		}
	})
	return words
}
