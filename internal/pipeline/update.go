package pipeline

import (
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spread"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/link"
	"github.com/vsgen/vsgen/model/diag"
)

// An Update is what there is to do and to say in one directory, to bring its build file up to date.
type Update struct {
	Path                 string
	HasConfig, IsManaged bool
	Found                diag.List
	// Plan is nil if the file is up to date, or if Found holds an error.
	Plan *Plan

	// subdirs are those that a walk goes on to.
	subdirs []string
	// isLink says that the build file is a symbolic link, and so may be another package's too.
	isLink bool
}

// size returns about how many bytes a plan takes, or 0 for none.
func (u *Update) size() int {
	if u.Plan == nil {
		return 0
	}
	return 1 + len(u.Plan.Old) + len(u.Plan.New)
}

func (g *Generator) updateAt(ctx *engine.Context, path string) *Update {
	p := g.packages.Get(ctx, path)
	defer g.packages.Drop(ctx, path)
	if p.directory == nil {
		return &Update{Path: path, Found: p.found}
	}
	// Rendering lists the files that no adapter has asked for.
	p.dir.Workspace().HandTo(ctx)
	u := &Update{Path: path, HasConfig: p.HasConfig(), IsManaged: p.IsManaged(), isLink: p.buildFileIsLink()}
	if p.isVisited() {
		var plan *Plan
		plan, u.Found = p.link(ctx, g.sharedGraph).plan()
		if plan != nil && plan.Changed() {
			u.Plan = plan
		}
	}
	u.subdirs = p.dir.Subdirs(func(string) {})
	return u
}

// sharedGraph returns the graph of a package, and has all that others may want of it made while its model is at hand.
// One that names no other package is mostly named by none, so nothing of it is kept.
func (g *Generator) sharedGraph(ctx *engine.Context, p *evaluated) *link.Graph {
	if !g.looksOutside(p) {
		return g.resolve(ctx, p)
	}
	g.summaries.Get(ctx, p.Path())
	return g.graphs.Get(ctx, p.Path())
}

func (g *Generator) looksOutside(p *evaluated) bool {
	return p.model != nil && (p.imports != nil || link.LooksOutside(p.summary, g.scopeOf(p.Path())))
}

// Update calls do for each of the directories at paths and, if recursive, for those under them, on several goroutines
// at once. It reports whether that was the whole workspace.
func (g *Generator) Update(paths []string, recursive bool, do func(*Update)) (isWhole bool) {
	u := &updater{Generator: g, recursive: recursive, do: do}
	u.starts = g.startsAt(paths, func(path string, found diag.List) { do(&Update{Path: path, Found: found}) })
	spread.Over(u.starts, u.visit)
	return recursive && slices.Contains(u.starts, "")
}

// An updater takes a package's dependencies before the package itself. Linking has them evaluated anyway, and
// their models are too large to keep for long, so this saves evaluating them twice. Only time depends on it.
type updater struct {
	*Generator
	starts    []string
	recursive bool
	do        func(*Update)
	visited   sync.Map
}

// visit returns the directories that are left to visit.
func (u *updater) visit(path string) (next []string) {
	if _, isVisited := u.visited.LoadOrStore(path, true); isVisited {
		return nil
	}
	ctx := u.engine.Root()
	var update *Update
	fault := Guard(path, func() {
		if !u.updates.IsCurrent(ctx, path) {
			next = u.visitDependencies(path)
		}
		update = u.updates.Get(ctx, path)
	})
	if fault != nil {
		update = u.afterFault(path, fault)
	}
	u.updates.Drop(ctx, path)
	if update.IsManaged {
		u.engine.Noted(path) // which keeps the note
	}
	u.do(update)
	if !u.recursive {
		return next
	}
	return slices.Concat(update.subdirs, next)
}

func (u *updater) visitDependencies(path string) (next []string) {
	ctx := u.engine.Root()
	if !u.looksOutside(u.packages.Get(ctx, path)) {
		return nil
	}
	for _, dependency := range u.graphs.Get(ctx, path).Dependencies() {
		if _, isVisited := u.visited.Load(dependency); !isVisited && u.comesTo(dependency) {
			next = append(next, u.visit(dependency)...)
		}
	}
	return next
}

// comesTo reports whether the update is sure to visit a directory.
func (u *updater) comesTo(path string) bool {
	for at := path; u.recursive && u.workspace.IsWalked(path); at, _ = relpath.Split(at) {
		if _, isStart := slices.BinarySearch(u.starts, at); isStart || at == "" {
			return isStart
		}
	}
	_, isStart := slices.BinarySearch(u.starts, path)
	return isStart
}

// afterFault returns the update of a directory in which vsgen itself has failed. The walk goes on below it.
func (u *updater) afterFault(path string, fault diag.List) *Update {
	update := &Update{Path: path, Found: fault}
	if d, err := u.workspace.OpenDir(path); err == nil {
		update.HasConfig, update.IsManaged, update.subdirs = d.HasConfig(), d.HasConfig(), d.Subdirs(func(string) {})
	}
	return update
}

// Guard turns a panic in work into an error of the package at path, so that a fault of vsgen's own does not cost the others their turn.
func Guard(path string, work func()) (found diag.List) {
	defer func() {
		cause := recover()
		if _, hasStack := cause.(*engine.Panic); cause != nil && !hasStack {
			cause = fmt.Sprintf("%v\n%s", cause, debug.Stack())
		}
		if cause != nil {
			d := diag.Errorf(nil, "internal error in //%s: %v", path, cause)
			found = diag.List{d.Fix("This is a fault in vsgen. The package's build file is as it was.")}
		}
	}()
	work()
	return nil
}
