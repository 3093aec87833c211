// Package imports is what a language tells vsgen for inferring dependencies: which
// imports a file has, which name a file provides, and at which names and paths an
// import is looked for. Each language is a package below this one. They know nothing
// of variants or targets; package infer does all that for them.
package imports

import (
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/model/value"
)

// An Import is one mention of another file.
type Import struct {
	// Name is as written.
	Name string
	// Offset is where it stands in the text.
	Offset int32
	// Condition is the number of the innermost that it stands under, or 0.
	Condition int32
	Kind      Kind
}

// A Kind says what is special about an import.
type Kind uint8

// The parts of a Kind.
const (
	// Conditional imports may not happen, so it is no fault if nothing has them.
	Conditional Kind = 1 << iota
	// System ones may be meant for the toolchain or the disk, so it is no fault if no variant has them.
	System
	// Member says that the last part of the name may be no file, but something in one.
	Member
	// Declared is no import, but a name that the file tells the compiler about. It may hold one "*".
	Declared
	// Private ones stand in a file that the users of its unit never see.
	Private
)

// A File is where an import stands.
type File struct {
	// Path is the workspace's, and Package is the path of the package that has the file.
	Path, Package string
	// Relative is the path below its import root.
	Relative string
	// IsProgram says that the file has a target of its own.
	IsProgram bool
	// IsTextual says that it is there to be imported, whatever its extension.
	IsTextual bool
}

// A Place is somewhere that an import is looked for.
type Place struct {
	// Key is a path in the workspace if IsPath is set, and otherwise a name that files provide.
	Key    string
	IsPath bool
	// IsFallback says that the places before it were for a Member, and that this holds it.
	IsFallback bool
	// IsDir says that any file below the key will do. It has no code of its own, so it gives no dependency.
	IsDir bool
	// IsForeign says that only another package counts.
	IsForeign bool
}

// A Unit is what a language may learn of the configuration around a file.
type Unit interface {
	// Package returns the path of its package.
	Package() string
	// Setting returns the value of a property of a child, such as ts.tsconfig, or nil.
	Setting(child, property string) value.Value
	// Attr returns the strings that an attribute of its target has in every configuration.
	Attr(name string) []string
	// Conditions returns those that select among the entry points of a package.
	Conditions() []string
	// Manifests returns the workspace, as far as it holds such.
	Manifests() manifest.Disk
}

// A Language is a row of the table in package infer.
type Language struct {
	Name string
	// Extensions are those of the files to scan.
	Extensions []string
	// Scan adds what a file has to found, whose strings may then be parts of text. It takes any text, and never fails.
	Scan func(found *Found, name, text string)
	// NewConditions, which a language with conditions needs, returns what those come to in a target.
	NewConditions func(Target) Conditions
	// Encoding, if set, returns the name of the encoding that a file declares, or "".
	Encoding func(data []byte) string
	// Provides returns the name by which a file can be imported, or "".
	Provides func(File) string
	// IsCompiledOnly, if set, reports whether a file is one that no other can import.
	IsCompiledOnly func(File) bool
	// HidesStandard, if set, reports whether to provide a name takes it from the standard library, for all users.
	HidesStandard func(name string, p Platform) bool
	// Project describes the manifest of one, if the language has such.
	Project Project
	// NewResolver returns how imports are looked for in a unit.
	NewResolver func(Unit) Resolver
	// Separator stands between a module's name and that of a submodule, if there are such.
	Separator string
	// Parents, if set, returns the modules that an import runs on its way, but for those that the file is in itself.
	Parents func(from File, name string) []string
	// IsCompiledTogether says that a file with a target of its own is still compiled with its unit.
	IsCompiledTogether bool
	// Declarations are the endings of the files in which a scan may find names that are [Declared].
	Declarations []string
	// Library describes the hand-written rule that holds such files, if there is one.
	Library Library
}

// A Project is a directory that is published under a name.
type Project struct {
	Manifest string
	// NameIn returns the name in a manifest, or "".
	NameIn func(manifest []byte) string
	// Canonical, if set, returns one spelling for all that a registry takes for the same name.
	Canonical func(name string) string
	// Provides, if set, returns the name by which a project is imported as a whole.
	// What its files provide below the project's path, they then provide below that name too.
	Provides func(name string) string
}

// Key returns what all spellings of a name have in common.
func (p Project) Key(name string) string {
	if p.Canonical == nil {
		return name
	}
	return p.Canonical(name)
}

// A Library names the attributes that say what a rule provides.
type Library struct {
	// Kinds, if there are any, are words of which the kind of the rule or macro must have one.
	Kinds, Files []string
	// Generated holds, for the kinds of rule that compile .proto files, the ending that takes the place of that extension.
	Generated map[string]string
	// Roots lists import roots. Strip is one too, and Prefix goes before the names below that.
	Roots, Strip, Prefix string
}

// A Resolver knows how the compiler looks for imports. It is safe for concurrent use.
type Resolver interface {
	// Places appends where an import is looked for, in order. That is the same for all files of a directory.
	Places(places []Place, from File, imp Import) []Place
	// IsStandard reports whether the language itself has a name, and if so whether anything else that has it comes first.
	IsStandard(imp Import) (isStandard, comesLast bool)
	// Distribution returns the package that a name would be installed with, which is "" for
	// a relative one, and whether that is known to be installed.
	Distribution(name string) (top string, installed bool)
}

// A Declarer is a resolver that knows which packages the project's manifests ask for.
type Declarer interface {
	// Declared returns the one that has an import. Its Name is "" if there is none.
	Declared(name string) Requirement
}

// A Requirement is a package that a manifest asks for.
type Requirement struct {
	// Dir is that of the manifest.
	Name, Dir string
	// IsSure says that it is installed wherever the project is.
	IsSure bool
}
