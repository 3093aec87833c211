package summary

import "github.com/vsgen/vsgen/model/diag"

// An Inferrer is a disk that can also say what its files import. P is the model of a package.
type Inferrer[P any] interface {
	// Infer is for a model whose units are finished, and whose adapters have yet to run.
	Infer(p P) Inference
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
	// Open is as in [Dep].
	Open int32
}

// SpecialFiles are the files that are no plain sources of their units, as far as that is known before the adapters run.
type SpecialFiles struct {
	// Outs holds the files that each rule declares.
	Outs map[string][]string
	// Each holds, for each layer, the patterns of the files that get targets of their own.
	Each map[string][]string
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
