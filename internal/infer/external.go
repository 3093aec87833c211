package infer

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer/indexfile"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// externalQueries ask about vsgen.index. It is read only once an import has been found nowhere in the workspace.
type externalQueries struct {
	// targets takes the key of a name. state has the one key "".
	targets engine.Query[[]indexfile.Target]
	state   engine.Query[indexState]
}

// An indexState is what is wrong with the file.
type indexState struct {
	broken    diag.List
	isMissing bool
	// stale holds the repositories that it lacks, or has at another version.
	stale []string
}

func defineExternal(e *engine.Engine, w *workspace.Workspace) externalQueries {
	type parsed struct {
		indexState
		byKey map[string][]indexfile.Target
	}
	whole := engine.Define(e, "external index", func(ctx *engine.Context, _ string) (p parsed) {
		file, err := indexfile.Read(w.For(ctx))
		if p.isMissing = errors.Is(err, fs.ErrNotExist); !p.isMissing {
			p.broken = diag.From(err, nil)
		}
		p.stale, p.byKey = file.Stale(w.Repositories().Module), file.ByKey()
		return p
	}).Keeping(engine.InMemory)
	return externalQueries{
		targets: engine.Define(e, "external name", func(ctx *engine.Context, key string) []indexfile.Target { return whole.Get(ctx, "").byKey[key] }),
		state:   engine.Define(e, "external state", func(ctx *engine.Context, _ string) indexState { return whole.Get(ctx, "").indexState }),
	}
}

// useExternal looks for an import in other repositories, and reports whether that settles it.
func (s *search) useExternal(u use) (isSettled bool, d *diag.Diagnostic) {
	if u.language.Library.Files == nil || u.isRelative() {
		return false, nil
	}
	if broken := s.external.state.Get(s.ctx, "").broken; broken != nil {
		return true, broken[0]
	}
	for _, place := range u.places(nil) {
		if place.IsPath || place.IsDir {
			continue
		}
		targets := s.external.targets.Get(s.ctx, indexfile.Key(u.language.Name, place.Key))
		targets = slices.DeleteFunc(slices.Clone(targets), func(t indexfile.Target) bool { return s.workspace.Repositories().Lacks(t.Repository) })
		if len(targets) > 0 {
			return true, s.chooseExternal(u, targets)
		}
	}
	return false, nil
}

// chooseExternal takes what is declared, or else the one target that production code may use, or else the one that there is.
func (s *search) chooseExternal(u use, targets []indexfile.Target) *diag.Diagnostic {
	targets = preferring(targets, func(t indexfile.Target) bool {
		return slices.ContainsFunc(s.declared, func(dep summary.Dep) bool { return label.Shorten(dep.Label) == t.Label() })
	})
	targets = preferring(targets, func(t indexfile.Target) bool { return !t.IsTestOnly })
	chosen := targets[0]
	if len(targets) > 1 {
		labels := make([]string, len(targets))
		for i, t := range targets {
			labels[i] = t.Label()
		}
		return diag.Warningf(u.site(), "several places have %q: %s", u.module(), spell.List(labels)).
			Fix("Choose one, as with resolve = {%q: %q}.", u.module(), labels[0])
	}
	s.deps.add(summary.Dep{Label: chosen.Label(), IsTestOnly: chosen.IsTestOnly}, u)
	if chosen.IsTestOnly && slices.Contains(s.roles, production) {
		return diag.Warningf(u.site(), "production code imports %q, which only the test-only %s has", u.module(), chosen.Label()).
			Fix("Move the import to a layer of tests.")
	}
	return nil
}

// withIndexHint adds to a warning that the index may be to blame.
func (s *search) withIndexHint(d *diag.Diagnostic, u use) *diag.Diagnostic {
	if u.language.Library.Files == nil || u.isRelative() {
		return d
	}
	switch state := s.external.state.Get(s.ctx, ""); {
	case state.stale == nil:
	case state.isMissing:
		d.See(nil, `there is no %s; "vsgen index" looks in the module's dependencies`, indexfile.Name)
	default:
		d.See(nil, `%s is older than the dependency on %s; run "vsgen index"`, indexfile.Name, spell.List(state.stale))
	}
	return d
}
