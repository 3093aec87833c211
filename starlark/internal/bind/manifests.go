package bind

import (
	"encoding/json"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/internal/manifest/npm"
	"github.com/vsgen/vsgen/internal/manifest/pypi"
	"github.com/vsgen/vsgen/model"
)

// The methods of ctx whose names start with an underscore are for the shipped adapters alone. Each returns a dict.

func listConditions(c *call, _ *model.Context) (starlark.Value, error) {
	sourceSet, err := c.sourceSetArgument()
	if err != nil {
		return nil, err
	}
	return newList(sourceSet.Conditions(), stringValue), nil
}

// A requirement is a package from npm, and the directory whose package.json asks for it.
type requirement struct{ Name, Dir string }

type npmUnit struct {
	// Dir is that of the nearest package.json.
	Dir string
	// TSConfigs has the one that applies first, and then what that needs.
	TSConfigs []string
	Packages  []requirement
	// Types are the packages of @types that are asked for, unless the tsconfig names those that it takes.
	Types         []requirement
	TakesAllTypes bool
	// Entries holds the source of each entry point that only the unit's conditions lead to, or "" for none.
	Entries map[string]string
}

type npmTest struct {
	Dir, Cmd        string
	Files, Members  []string
	Packages        []requirement
	Compiles        bool
	IsDefault       bool
	ReadsTypeScript bool
}

type pyproject struct {
	Dir, Name, Version    string
	EntryPoints, ForTests []string
	Pytest                string
}

func asDict[T npmUnit | npmTest | pyproject](ctx *model.Context, reader *manifest.Reader, described T) (starlark.Value, error) {
	for _, problem := range reader.Problems {
		ctx.Warn(nil, problem, "Correct it. Until then, vsgen takes it for empty.")
	}
	text, err := json.Marshal(described)
	if err != nil {
		return nil, err
	}
	return decodeLeniently(text)
}

// A noDisk is the workspace of a program that has given the model none.
type noDisk struct{}

func (noDisk) Read(string) []byte      { return nil }
func (noDisk) Subdirs(string) []string { return nil }

func manifestsOf(ctx *model.Context) manifest.Disk {
	if disk := ctx.Manifests(); disk != nil {
		return disk
	}
	return noDisk{}
}

// requirementsOf leaves out the members of the workspace.
func requirementsOf(p *npm.Project, names []string) (all []requirement) {
	for _, name := range once.Each(names) {
		dir := p.Own().Dir // for one that comes with another
		if pkg, _ := p.Declarer(name); pkg != nil {
			dir = pkg.Dir
		} else if pkg, _ := p.Declarer(npm.TypesOf(name)); pkg != nil {
			name, dir = npm.TypesOf(name), pkg.Dir
		}
		if p.Member(name) == nil && name != p.Own().Name {
			all = append(all, requirement{name, dir})
		}
	}
	return all
}

func describeNPMUnit(c *call, ctx *model.Context) (starlark.Value, error) {
	var dir, conditions string
	if err := c.unpack("dir", &dir, "conditions", &conditions); err != nil {
		return nil, err
	}
	p := npm.Open(manifestsOf(ctx), c.pkg.Path())
	unit := npmUnit{Dir: p.Own().Dir, Entries: map[string]string{}}
	if config := p.Applying(manifest.Join(p.Dir, dir)); config != nil {
		unit.TSConfigs, unit.Packages, unit.TakesAllTypes = config.Files, requirementsOf(p, config.Implied()), config.Types == nil
	} else {
		unit.TakesAllTypes = true
	}
	if unit.TakesAllTypes {
		unit.Types = requirementsOf(p, slices.DeleteFunc(p.Declared(), func(name string) bool { return !strings.HasPrefix(name, "@types/") }))
	}
	if conditions != "" {
		for _, entry := range p.Own().Particular(strings.Fields(conditions)) {
			unit.Entries[entry] = p.SourceOf(entry)
		}
	}
	return asDict(ctx, p.Reader, unit)
}

func describeNPMTest(c *call, ctx *model.Context) (starlark.Value, error) {
	var scripts string
	if err := c.unpack("scripts", &scripts); err != nil {
		return nil, err
	}
	p := npm.Open(manifestsOf(ctx), c.pkg.Path())
	t := p.Test(strings.Fields(scripts))
	if t == nil {
		return starlark.None, nil
	}
	test := npmTest{Dir: t.Dir, Cmd: t.Command(), Files: t.Files, Packages: requirementsOf(p, t.Packages), Compiles: t.Compiles}
	test.IsDefault = t.IsDefault
	test.ReadsTypeScript = t.ReadsTypeScript()
	for _, name := range t.Packages {
		if member := p.Member(name); member != nil && p.Own().DevDependencies[name] != "" && member.Dir != p.Dir {
			test.Members = append(test.Members, member.Dir)
		}
	}
	return asDict(ctx, p.Reader, test)
}

func describePyproject(c *call, ctx *model.Context) (starlark.Value, error) {
	if err := c.unpack(); err != nil {
		return nil, err
	}
	p := pypi.Open(manifestsOf(ctx), c.pkg.Path())
	return asDict(ctx, p.Reader, pyproject{p.Dir, p.Name, p.Version, p.EntryPoints, p.ForTests(), p.Pytest(c.pkg.Path()).File})
}
