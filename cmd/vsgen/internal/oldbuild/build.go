// Package oldbuild describes what another build system does, in one of its configurations.
//
// Three steps take such builds to a model, each in a package below this one. A reader, cmake or
// compdb, gives a [Build] for each variant. Package fold writes one model for all of them. Package
// proof holds the build file that this model gives against each Build.
//
// A path in a Build starts at the package. One in the build directory is below [GeneratedDir], and
// one that is in neither stays absolute.
package oldbuild

import (
	"fmt"
	"slices"
)

// GeneratedDir is where the model puts what the old build made in its build directory.
const GeneratedDir = "generated/{variant}"

// A Build is one configuration of a project.
type Build struct {
	// Variant is the name that it is to have, and Tool the one that it was read from.
	Variant, Tool string
	// Dir is the build directory, if that is in the package.
	Dir string
	// Options are those that the user can choose, with their values.
	Options map[string]string
	// Mode is Bazel's compilation mode for its build type, or "".
	Mode string
	// Cross is nil unless it is for another machine.
	Cross   *Cross
	Targets []*Target
	Tests   []Test
	// Generated returns the file that was made at a path while the build was configured, or nil.
	Generated func(path string) *Generated
	// Shadowed holds the files of the package that the build has written there itself.
	Shadowed []string
	// Lost holds what cannot be carried over.
	Lost []Loss
}

// A Cross is the machine that a cross compiler builds for.
type Cross struct {
	System, Processor string
	// Emulator is the command that starts its programs here, if there is one.
	Emulator []string
}

// A Loss is one thing that the model lacks.
type Loss struct {
	// Sentence has a %s for the names of all that share it.
	Sentence, Name string
}

// Lose notes what cannot be carried over.
func (b *Build) Lose(sentence, nameFormat string, args ...any) {
	b.Lost = append(b.Lost, Loss{sentence, fmt.Sprintf(nameFormat, args...)})
}

// A Kind says what a target makes.
type Kind int

// The kinds of target.
const (
	Static Kind = iota
	Shared
	// Objects become part of whatever links them.
	Objects
	Program
	// External is a library of another repository.
	External
)

// A Target is a library or a program.
type Target struct {
	Name    string
	Kind    Kind
	Sources []Source
	// Headers are those that the build names. It need not name any.
	Headers []string
	// Links are the targets that it is linked with.
	Links []*Target
	// LinkOptions are flags, and libraries of the system. Prebuilt are libraries among the package's files.
	LinkOptions, Prebuilt []string
	// Place is where a test finds a program that it is not told of, or "".
	Place string
	// Labels stand for one that is [External].
	Labels []string
	// IsWhole says that all its code must be linked, since the order of the libraries cannot do what is needed.
	IsWhole bool
	// IsIncomplete says that a source of it is lost.
	IsIncomplete bool
}

// Files returns the paths of its sources, sorted.
func (t *Target) Files() []string {
	files := make([]string, len(t.Sources))
	for i, s := range t.Sources {
		files[i] = s.Path
	}
	slices.Sort(files)
	return files
}

// A Source is a file that is compiled. Many share their flags.
type Source struct {
	Path string
	*Flags
}

// A Generated is a file that is made from a template.
type Generated struct {
	Text string
	// Template is its path. If the project has none, that is "", and Text has to serve.
	Template         string
	AtOnly, CopyOnly bool
	// Defined holds the variables that are 1, and Values the others. A value may hold [Root].
	Defined []string
	Values  map[string]string
}

// A Test is a command that must pass.
type Test struct {
	Name string
	// Command and Env, whose items are NAME=VALUE, may hold [Root] and [ProgramMark].
	Command, Env []string
	// Dir is where it starts, or else the source directory that stands for that.
	Dir string
	// IsInSource says that it starts in Dir itself.
	IsInSource bool
	Verdict
	// Seconds is its time limit, or 0.
	Seconds int
	// After names the tests that must have run before it.
	After []string
}

// A Verdict is how a test is judged. The zero value goes by its exit status.
type Verdict struct {
	WillFail             bool
	PassRegex, FailRegex string
	SkipCode             int
}
