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
		BuildFileNames: s.BuildFileNames(),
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
		state := watch.Package{Path: p.Path(), Listed: dirs, Inputs: append(s.inputsOf(p), links...), Everywhere: p.Infers()}
		if plan != nil {
			state.BuildFile, state.Contents = plan.Path, plan.New
		}
		job.Done(state)
		r.found = w.news(p.Path(), r.found)
		return r
	}
	skipped := func(path string) bool { return s.Skips(path) != "" }
	all := s.walk(slices.DeleteFunc(job.Trees, skipped), true, job.Seen, visit)
	all.join(s.walk(slices.DeleteFunc(job.Dirs, skipped), false, job.Seen, visit))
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

// inputsOf returns the files whose contents a package's build file depends on: its
// own Starlark, that of the packages that it is linked with, and their build files.
func (s *session) inputsOf(p *pipeline.Package) []string {
	inputs := slices.Concat(s.starlarkOf(p.Path()), p.IgnoreFiles(), p.Lister().Consulted())
	for _, other := range p.Reached() {
		inputs = append(inputs, s.starlarkOf(other)...)
		for _, name := range s.BuildFileNames() {
			inputs = append(inputs, relpath.Join(other, name))
		}
	}
	return inputs
}

func (s *session) starlarkOf(pkg string) []string {
	return append([]string{relpath.Join(pkg, pipeline.ConfigName)}, s.loadedBy(pkg)...)
}
