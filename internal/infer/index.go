package infer

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/workspace"
)

// An Index says which packages of a workspace have a file or a name. A path costs only the
// catalogs of the directories above it. The first name costs them all.
//
// Each question is a query of its own over the large tables. So a new file counts as
// a change only for the packages that were looking for it.
type Index struct {
	workspace *workspace.Workspace
	catalogs  engine.Query[*Catalog]
	summaries engine.Query[*summary.Package]

	// owner gives the path of the nearest sound package at or above a directory, or nil.
	owner engine.Query[*string]
	// all and brokenPaths have the one key "". The second gives the paths of the packages whose models have errors.
	all         engine.Query[[]*Catalog]
	brokenPaths engine.Query[[]string]
	// isPathDir says whether any package has a file below a directory.
	isPathDir engine.Query[bool]
	names     map[*imports.Language]nameQueries
	// aliases gives those that stand for a label.
	aliases  engine.Query[[]label.Ref]
	external externalQueries
}

type nameQueries struct {
	matches engine.Query[[]match]
	isDir   engine.Query[bool]
	// project gives the directory of the one whose name has a key, or nil.
	project engine.Query[*string]
}

// A match is those providers of one package that have something.
type match struct {
	pkg       string
	providers []int32
}

// NewIndex defines the queries of an index in e. The two that it is given take the path of a directory.
func NewIndex(e *engine.Engine, w *workspace.Workspace, catalogs engine.Query[*Catalog], summaries engine.Query[*summary.Package]) *Index {
	x := &Index{workspace: w, catalogs: catalogs, summaries: summaries, names: map[*imports.Language]nameQueries{}}
	x.owner = engine.Define(e, "owner", x.findOwner)
	x.all = engine.Define(e, "all catalogs", x.listCatalogs).Keeping(engine.InMemory)
	x.brokenPaths = engine.Define(e, "broken catalogs", x.listBroken)
	x.isPathDir = defineIsDir(e, "path", x.paths)
	aliases := engine.Define(e, "all aliases", x.listAliases).Keeping(engine.InMemory)
	x.aliases = engine.Define(e, "aliases", func(ctx *engine.Context, actual string) []label.Ref { return aliases.Get(ctx, "")[actual] })
	x.external = defineExternal(e, w)
	for _, language := range languages {
		names := engine.Define(e, "all "+language.Name+" names", func(ctx *engine.Context, _ string) nameTable {
			return namesIn(language, x.sound(ctx)...)
		}).Keeping(engine.InMemory)
		x.names[language] = nameQueries{
			matches: engine.Define(e, language.Name+" name", func(ctx *engine.Context, name string) []match { return names.Get(ctx, "")[name] }),
			isDir:   defineIsDir(e, language.Name, func(ctx *engine.Context) iter.Seq[string] { return maps.Keys(names.Get(ctx, "")) }),
			project: engine.Define(e, language.Name+" project", func(ctx *engine.Context, key string) *string {
				return x.findProject(ctx, language, key)
			}),
		}
	}
	return x
}

// defineIsDir defines the query of whether a directory has any of some paths below it.
func defineIsDir(e *engine.Engine, name string, paths func(*engine.Context) iter.Seq[string]) engine.Query[bool] {
	dirs := engine.Define(e, "all "+name+" directories", func(ctx *engine.Context, _ string) map[string]bool {
		return dirsOf(paths(ctx))
	}).Keeping(engine.InMemory)
	return engine.Define(e, name+" directory", func(ctx *engine.Context, dir string) bool { return dirs.Get(ctx, "")[dir] })
}

func (x *Index) findOwner(ctx *engine.Context, dir string) *string {
	if x.workspace.For(ctx).IsWalked(dir) {
		if c := x.catalogs.Get(ctx, dir); c.isPackage && !c.IsBroken() {
			return &c.path
		}
	}
	if dir == "" {
		return nil
	}
	parent, _ := relpath.Split(dir)
	return x.owner.Get(ctx, parent)
}

// notOwn are the directories in which a manifest is likely to be a test's, or a copy of somebody else's.
var notOwn = imports.SetOf("__fixtures__ __mocks__ __tests__ fixture fixtures test testdata tests third_party vendor")

func (x *Index) findProject(ctx *engine.Context, language *imports.Language, key string) *string {
	for _, c := range x.all.Get(ctx, "") {
		name := c.projectIn(language)
		if name == "" || language.Project.Key(name) != key {
			continue
		}
		if c.isPackage || !slices.ContainsFunc(strings.Split(c.path, "/"), func(dir string) bool { return notOwn[dir] }) {
			return &c.path
		}
	}
	return nil
}

// listCatalogs returns those of all packages and projects, sorted by path.
func (x *Index) listCatalogs(ctx *engine.Context, _ string) []*Catalog {
	var all []*Catalog
	for level := []string{""}; level != nil; {
		catalogs := x.catalogs.GetAll(ctx, level)
		level = nil
		for _, c := range catalogs {
			level = append(level, c.subdirs...)
			if c.isPackage || c.projects != nil {
				all = append(all, c)
			}
		}
	}
	slices.SortFunc(all, func(a, b *Catalog) int { return strings.Compare(a.path, b.path) })
	return all
}

func (x *Index) listAliases(ctx *engine.Context, _ string) map[string][]label.Ref {
	byActual := map[string][]label.Ref{}
	for _, c := range x.all.Get(ctx, "") {
		for _, alias := range c.aliases {
			if actual, isOwn := x.scopeOf(c.path).Resolve(alias.actual); isOwn {
				byActual[actual.String()] = append(byActual[actual.String()], label.Ref{Package: c.path, Name: alias.name})
			}
		}
	}
	return byActual
}

func (x *Index) listBroken(ctx *engine.Context, _ string) (paths []string) {
	for _, c := range x.all.Get(ctx, "") {
		if c.IsBroken() {
			paths = append(paths, c.path)
		}
	}
	return paths
}

func (x *Index) sound(ctx *engine.Context) []*Catalog {
	return slices.DeleteFunc(slices.Clone(x.all.Get(ctx, "")), (*Catalog).IsBroken)
}

func (x *Index) paths(ctx *engine.Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, c := range x.sound(ctx) {
			for _, e := range c.entries {
				if !yield(relpath.Join(c.path, e.path)) {
					return
				}
			}
		}
	}
}

func (x *Index) scopeOf(pkg string) label.Scope {
	return label.Scope{Package: pkg, IsOwn: x.workspace.Repositories().IsOwn}
}

// dirsOf returns the directories that have some paths or names below them.
func dirsOf(paths iter.Seq[string]) map[string]bool {
	dirs := map[string]bool{}
	for path := range paths {
		for dir, _ := relpath.Split(path); dir != "" && !dirs[dir]; dir, _ = relpath.Split(dir) {
			dirs[dir] = true
		}
	}
	return dirs
}
