package cli

import (
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/watch"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/model/diag"
)

func watchCommand(in *invocation) (int, error) {
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	dirs, err := s.dirs()
	if err != nil {
		return 0, err
	}
	for _, dir := range dirs {
		if _, err := s.Open(dir); err != nil {
			return 0, err
		}
	}
	// The root must not be looked for again: its marker may be gone for a moment.
	in.repoRoot = s.Abs("")
	ctx, stop := signal.NotifyContext(in.ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	w := &watching{in: in, dirs: dirs}
	return ExitOK, watch.Watch(ctx, watch.Config{Root: s.Abs(""), Engine: in.engineConfig(s.Abs("")), Update: w.update, Ready: func() {
		in.caching.save()
		in.Stderr.printf("Watching for changes. Press Ctrl-C to stop.\n")
	}})
}

type watching struct {
	in   *invocation
	dirs []string
	// shown holds the texts of the last update's diagnostics, and failed the packages that had errors.
	shown  map[string]bool
	failed []string
}

// update is an ordinary one, with an engine that knows what has changed since the last.
func (w *watching) update(e *engine.Engine) {
	w.in.caching = caching{engine: e, isShared: true}
	s, err := w.in.newSession()
	if err != nil {
		w.in.printDiagnostics(w.news(diag.From(err, nil)))
		return
	}
	all := s.walk(w.dirs, w.in.recursive, w.in.updater())
	found := append(all.diagnostics(), s.checkWorkspace(all)...)
	w.in.printDiagnostics(append(w.news(found), w.recoveries(all)...))
	if stale := all.staleFiles(); stale != "" {
		w.in.Stdout.printf("Updated %s.\n", stale)
	}
}

// news returns those of found that the last update did not have.
func (w *watching) news(found diag.List) diag.List {
	before := w.shown
	w.shown = map[string]bool{}
	return slices.DeleteFunc(found, func(d *diag.Diagnostic) bool {
		w.shown[d.Error()] = true
		return before[d.Error()]
	})
}

// recoveries returns a note for each package whose errors are gone.
func (w *watching) recoveries(all *survey) (notes diag.List) {
	before := w.failed
	w.failed = nil
	for _, r := range all.results {
		if r.found.Err() != nil {
			w.failed = append(w.failed, r.path)
		}
	}
	for _, path := range before {
		if _, isFailing := slices.BinarySearch(w.failed, path); !isFailing {
			notes = append(notes, diag.Notef(nil, "//%s has no errors now", path))
		}
	}
	return notes
}
