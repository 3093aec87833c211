// Package load compiles Starlark files and implements the load statement.
package load

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model/diag"
)

// ShippedPrefix starts the names of the files that are embedded in the binary.
const ShippedPrefix = "@vsgen//starlark/adapters:"

// private are the shipped files that only the others load.
var private = []string{"adapters/common.star", "adapters/python_path.star", "adapters/tsc.star"}

// A Loader evaluates each loaded file once, and shares the frozen result among
// all who load it. It is safe for concurrent use.
type Loader struct {
	// ReadFile reads a file by its path in the workspace.
	ReadFile    func(path string) ([]byte, error)
	Shipped     fs.FS // holds adapters/*.star
	Predeclared starlark.StringDict
	Watchdog    *limit.Watchdog

	modules sync.Map // from file to *module

	// Files are evaluated one at a time. There are few of them, and it makes
	// the stack of one goroutine all it takes to find a cycle.
	evaluating sync.Mutex
	stack      []edge
}

type module struct {
	globals starlark.StringDict
	err     error
	Trace
}

// An edge is a load statement whose file is being evaluated.
type edge struct {
	file string
	site *diag.Site
}

// A Trace is what the loads of one file have led to, directly or not.
type Trace struct {
	// Files lists the workspace's files that were loaded or looked for.
	Files   []string
	Printed diag.List
}

func (t *Trace) add(other *Trace) {
	for _, file := range other.Files {
		if !slices.Contains(t.Files, file) {
			t.Files = append(t.Files, file)
		}
	}
	for _, line := range other.Printed {
		if len(t.Printed) < limit.PrintedLines && !slices.Contains(t.Printed, line) {
			t.Printed = append(t.Printed, line)
		}
	}
}

// Load carries out the load of label at site, and adds what that led to to trace.
func (l *Loader) Load(label string, site *diag.Site, trace *Trace) (starlark.StringDict, error) {
	return l.load(label, site, trace, false)
}

func (l *Loader) load(label string, site *diag.Site, trace *Trace, nested bool) (starlark.StringDict, error) {
	file, err := fileOf(label, site.File)
	if err != nil {
		return nil, diag.From(err, site)
	}
	m := l.cached(file)
	if m == nil {
		if !nested {
			l.evaluating.Lock()
			defer l.evaluating.Unlock()
		}
		if err := l.checkStack(edge{file, site}); err != nil {
			return nil, err
		}
		m = l.cached(file)
		if m == nil {
			m = l.evaluate(edge{file, site})
			l.modules.Store(file, m)
		}
	}
	trace.add(&m.Trace)
	if m.err == nil {
		return m.globals, nil
	}
	return nil, blame(m.err, site, nested)
}

func (l *Loader) cached(file string) *module {
	stored, _ := l.modules.Load(file)
	m, _ := stored.(*module)
	return m
}

// blame adds the package's load statement to an error that all who load a file
// share. The loads in between are left out: in a cycle they would depend on
// which package came first.
func blame(err error, site *diag.Site, nested bool) error {
	found := diag.From(err, site)
	for i, d := range found {
		if d.Site != site && !nested {
			own := *d
			own.Related = append(slices.Clip(d.Related), diag.Related{Site: site, Message: "loaded from here"})
			found[i] = &own
		}
	}
	return found
}

func (l *Loader) checkStack(next edge) error {
	start := slices.IndexFunc(l.stack, func(e edge) bool { return e.file == next.file })
	if start < 0 {
		if len(l.stack) >= limit.LoadDepth {
			return diag.Errorf(next.site, "loads pass the depth limit of %d", limit.LoadDepth)
		}
		return nil
	}
	// The cycle is told from its first file by name, wherever it was entered.
	cycle := append(slices.Clone(l.stack[start+1:]), next)
	first := slices.Index(cycle, slices.MinFunc(cycle, func(a, b edge) int { return strings.Compare(a.site.File, b.site.File) }))
	cycle = slices.Concat(cycle[first:], cycle[:first])
	d := diag.Errorf(cycle[0].site, "load cycle: %s", cycle[0].site.File)
	for _, e := range cycle {
		d.Message += " -> " + e.file
		d.See(e.site, "loads %s", e.file)
	}
	return d.Fix("Move what both need to a file of its own.")
}

func (l *Loader) evaluate(e edge) *module {
	l.stack = append(l.stack, e)
	defer func() { l.stack = l.stack[:len(l.stack)-1] }()
	m := &module{}
	data, err := l.read(e.file, &m.Trace)
	if err != nil {
		m.err = err
		return m
	}
	meter := l.Watchdog.Start(e.file)
	defer meter.Stop()
	program, err := l.Compile(e.file, data)
	if err != nil {
		m.err = err
		return m
	}
	runner := run.New(meter)
	runner.Prepare = func(thread *starlark.Thread) {
		thread.Load = func(_ *starlark.Thread, label string) (starlark.StringDict, error) {
			return l.load(label, runner.Here(), &m.Trace, true)
		}
	}
	m.globals, m.err = runner.Init(program, l.Predeclared)
	m.Printed = append(m.Printed, runner.Printed...)
	if m.err == nil {
		m.err = freeze(e.file, m.globals)
	}
	return m
}

// freeze measures first, since freezing recurses without a limit.
func freeze(file string, globals starlark.StringDict) error {
	for _, name := range globals.Keys() {
		if _, err := limit.Deep(globals[name]); err != nil {
			return diag.Errorf(&diag.Site{File: file}, "global %s: %v", name, err)
		}
	}
	globals.Freeze()
	return nil
}

func (l *Loader) ships(adapter string) bool {
	_, err := fs.Stat(l.Shipped, "adapters/"+adapter+".star")
	return err == nil
}

func (l *Loader) read(file string, trace *Trace) ([]byte, error) {
	if name, shipped := strings.CutPrefix(file, ShippedPrefix); shipped {
		data, err := fs.ReadFile(l.Shipped, "adapters/"+name)
		if err != nil {
			names, _ := fs.Glob(l.Shipped, "adapters/*.star")
			names = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(private, name) })
			for i := range names {
				names[i] = path.Base(names[i])
			}
			return nil, diag.Errorf(nil, "vsgen ships no adapter %s", name).Fix("It ships: %s.", spell.List(names))
		}
		return data, nil
	}
	trace.Files = append(trace.Files, file)
	data, err := l.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Errorf(nil, "cannot load %s: there is no such file", file).
			Fix(`"//dir:file" is relative to the workspace root, and ":file" to the directory of the loading file.`)
	} else if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", file, err)
	}
	return data, nil
}

// fileOf returns the file that label, written in the file from, stands for.
func fileOf(label, from string) (string, error) {
	label = strings.ReplaceAll(label, `\`, "/")
	if rest, ok := strings.CutPrefix(strings.TrimLeft(label, "@"), "//"); ok {
		label = "//" + rest // @//pkg:file is the main repository too
	}
	dir, name, hasName := strings.Cut(label, ":")
	switch {
	case strings.HasPrefix(label, ShippedPrefix):
		return label, nil
	case dir == "" && strings.HasPrefix(from, ShippedPrefix):
		return ShippedPrefix + name, nil
	case strings.HasPrefix(label, "@"):
		return "", diag.Errorf(nil, "cannot load %s: vsgen reads no other repositories", label).
			Fix(`Its own adapters load as "%scc.star". For a rule, pass its .bzl to an adapter as bzl.`, ShippedPrefix)
	case !hasName || name == "" || dir != "" && !strings.HasPrefix(dir, "//"):
		meantDir, meantName := relpath.Split(strings.Trim(label, "/"))
		meant := "//" + meantDir + ":" + meantName
		if !strings.Contains(label, "/") {
			meant = ":" + strings.Trim(label, ":")
		}
		return "", diag.Errorf(nil, "cannot load %q: it is not the label of a file", label).Fix(`Write "//dir:file" or ":file", such as %q.`, meant)
	case dir == "":
		dir, _ = relpath.Split(from)
	}
	return relpath.Clean("", relpath.Join(strings.TrimLeft(dir, "/"), name), "workspace")
}
