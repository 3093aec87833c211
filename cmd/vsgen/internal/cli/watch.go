package cli

import (
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/watch"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/relpath"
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
	w := &watching{in: in, shown: map[string]diag.List{}}
	return ExitOK, watch.Watch(ctx, watch.Config{
		Root: s.Abs(""), Dirs: dirs, Recursive: in.recursive,
		BuildFileNames: append([]string{"BUILD", "BUILD.bazel"}, in.buildFileNames...),
		Discover: func(each func(string)) {
			s.Walk(dirs, in.recursive, pipeline.Visitor{Dir: each, Package: func(*pipeline.Package) {}, Problem: func(string, diag.List) {}})
		},
		Regenerate: w.regenerate,
		Ready:      func() { in.Stderr.printf("Watching for changes. Press Ctrl-C to stop.\n") },
	})
}

type watching struct {
	in    *invocation
	mu    sync.Mutex
	shown map[string]diag.List // what each package reported last
}

// regenerate starts afresh each time, since any loaded file may have changed.
func (w *watching) regenerate(job watch.Job) {
	s, err := w.in.newSession()
	if err != nil {
		w.in.printDiagnostics(diag.From(err, nil))
		return
	}
	s.loaded = &sync.Map{}
	visit := func(p *pipeline.Package) result {
		r, plan := w.in.regenerate(p)
		dirs, links := p.Listed()
		state := watch.Package{Path: p.Path(), Listed: dirs, Inputs: append(s.inputsOf(p), links...)}
		if plan != nil {
			state.BuildFile, state.Contents = plan.Path, plan.New
		}
		job.Done(state)
		r.found = w.news(p.Path(), r.found)
		return r
	}
	skipped := func(path string) bool { return s.Skips(path) != "" }
	all := s.walk(slices.DeleteFunc(job.Trees, skipped), true, job.Seen, visit)
	all.results = append(all.results, s.walk(slices.DeleteFunc(job.Dirs, skipped), false, job.Seen, visit).results...)
	w.in.printDiagnostics(all.diagnostics())
	if stale := all.staleFiles(); stale != "" {
		w.in.Stdout.printf("Updated %s.\n", stale)
	}
}

// news returns found unless the package said just that last time.
func (w *watching) news(path string, found diag.List) diag.List {
	w.mu.Lock()
	defer w.mu.Unlock()
	before := w.shown[path]
	if w.shown[path] = found; found.Error() == before.Error() {
		return nil
	}
	if before.Err() != nil && found.Err() == nil {
		return append(slices.Clip(found), diag.Notef(nil, "//%s has no errors now", path))
	}
	return found
}

// inputsOf returns the Starlark files that a package's build file depends on:
// its own, and those of the packages that it reaches by variant_dep.
func (s *session) inputsOf(p *pipeline.Package) []string {
	configs := []string{relpath.Join(p.Path(), pipeline.ConfigName)}
	if pkg, _ := p.Model(); pkg != nil {
		for _, sourceSet := range pkg.SourceSets() {
			for _, dep := range sourceSet.VariantDeps() {
				configs = append(configs, relpath.Join(dep.Path(), pipeline.ConfigName))
			}
		}
	}
	slices.Sort(configs)
	inputs := slices.Compact(configs)
	for _, config := range slices.Clone(inputs) {
		stored, _ := s.loaded.Load(config)
		loaded, _ := stored.([]string)
		inputs = append(inputs, loaded...)
	}
	return inputs
}
