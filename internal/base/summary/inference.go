package summary

import (
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/model/diag"
)

// An Inferrer is a disk that can also say what its files import. P is the model of a package.
type Inferrer[P any] interface {
	// Begin is called once the package's sets are final, and before anything is listed. An error ends the evaluation.
	Begin(p P, claims Claims) error
	// Infer is called after that, and before the adapters, if a unit infers.
	Infer() Inference
}

// An Inference says what the files of a package import.
type Inference interface {
	// OfUnit is for a unit's files. As in OfSlot, deps are the labels that are listed in that attribute.
	OfUnit(name string, deps []string) *Inferred
	// OfSlot is for a slot's sources and, unless it is zero, a file of its each.
	OfSlot(name string, file EachFile, deps []string) *Inferred
	Diagnostics() diag.List
}

// An EachFile is one that has a target of its own. Its path is as a build file writes it.
type EachFile struct{ Unit, Set, Path string }

// Inferred is what the files of a unit or a slot import.
type Inferred struct {
	Deps []Dep
	Open Imports // or nil
}

// Claims are what is known before the adapters run of the files that are no plain sources of their units.
type Claims struct {
	// Outs holds the files that each rule declares.
	Outs map[string][]string
	// Each holds, for each layer, the patterns of the files that get targets of their own.
	Each map[string][]string
}

// Declare adds the outputs of a rule, if it has any.
func (c *Claims) Declare(rule string, outs []string) {
	if outs == nil {
		return
	}
	if c.Outs == nil {
		c.Outs = map[string][]string{}
	}
	c.Outs[rule] = outs
}

// Imports are those of a target that only the whole workspace can resolve.
type Imports interface {
	// Resolve returns what they come to, which the caller must not change. It may summarize any package, but links none.
	Resolve() *Resolution
	// Known returns the same if that takes no work, and otherwise nil or what an earlier run found.
	Known() *Resolution
}

// A Resolution is what some imports come to.
type Resolution struct {
	Deps   []Dep
	Doubts diag.List
	// Basis is empty unless there is a cache.
	Basis Basis
}

// A Basis is what a resolution has asked of other packages. It holds for as long as the answers do.
type Basis struct {
	// Keys are digests of the names and paths that were looked up, of eight bytes each. Answers is one of what was found.
	Keys    string
	Answers uint64
	// Catalogs is a digest of all that could have been found, or 0 if only paths were looked up, by
	// the Routes. While those are the same, so are the answers.
	Catalogs  uint64
	Routes    []Route
	Sightings []Sighting
}

// Unfounded returns a basis that never holds: it has an answer though nothing was asked.
func Unfounded() Basis { return Basis{Answers: 1, Catalogs: 1} }

// A Route is the deepest directory of a walk above some paths, with a digest of what can be found there.
type Route struct {
	Dir    string
	Digest uint64
}

// A Sighting says whether a target of another package is visible.
type Sighting struct {
	Target    label.Ref
	IsVisible bool
}
