package summary

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// PrivateDeps is the attribute for the dependencies that the users of a library do not get.
const PrivateDeps = "implementation_deps"

// An Inferrer is a disk that can also say what its files import. P is the model of a package.
type Inferrer[P any] interface {
	// Infer is for a model whose units are finished, and whose adapters have yet to run.
	Infer(p P) Inference
	// Manifests returns the workspace as the readers of manifests see it.
	Manifests() manifest.Disk
	// Declare tells of a file that a rule generates, so that it is not missed when a set is listed.
	Declare(file, rule string, site *diag.Site)
}

// An Inference says what the files of a package import.
type Inference interface {
	// OfUnit is for a unit's files.
	OfUnit(name string) *Inferred
	// OfSlot is for one target of a slot: for the slot's sources and, unless it is zero, a file of its each.
	OfSlot(name, target string, attrs value.Dict, file EachFile) *Inferred
	Diagnostics() diag.List
}

// An EachFile is one that has a target of its own. Its path is as a build file writes it.
type EachFile struct{ Unit, Set, Path string }

// Inferred is what the files of a unit or a slot import.
type Inferred struct {
	Deps []Dep
	// Open is as in [Dep].
	Open int32
}

// SpecialFiles are the files that are no plain sources of their units, as far as that is known before the adapters run.
type SpecialFiles struct {
	// Outs holds the files that each rule declares.
	Outs map[string][]string
	// Each holds, for each layer, the files that get targets of their own.
	Each map[string]Selections
}

// A Selection is the files that match a pattern of Include and none of Exclude, from their source directories.
type Selection struct{ Include, Exclude []string }

// Selections are the files of any of them.
type Selections []Selection

// Take reports whether a file is among them.
func (all Selections) Take(relative string) bool {
	return slices.ContainsFunc(all, func(s Selection) bool { return glob.Narrows(s.Include, s.Exclude, "", relative) })
}

// Declare adds the outputs of a rule, if it has any.
func (f *SpecialFiles) Declare(rule string, outs []string) {
	if outs == nil {
		return
	}
	if f.Outs == nil {
		f.Outs = map[string][]string{}
	}
	f.Outs[rule] = outs
}
