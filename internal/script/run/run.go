// Package run executes Starlark code within the limits, and turns its positions
// and errors into those of package diag.
package run

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/limit"
	"github.com/vsgen/vsgen/model/diag"
)

// A Runner runs one file, and the callbacks that the file registers.
//
// Each level of callbacks has a thread of its own. The interpreter forbids
// recursion by looking at a thread's stack, and one rule may well be under way
// for two elements, the first of which asked for the second.
type Runner struct {
	// Prepare, if set, is applied to each new thread.
	Prepare func(*starlark.Thread)
	// Printed collects the output of print.
	Printed diag.List

	meter  *limit.Meter
	levels []level
	depth  int
	steps  uint64
}

type level struct {
	thread *starlark.Thread
	caller *diag.Site // where the code on this level was registered
}

// New returns a runner that meter watches.
func New(meter *limit.Meter) *Runner { return &Runner{meter: meter} }

// Init runs the top level of a program.
func (r *Runner) Init(program *starlark.Program, predeclared starlark.StringDict) (globals starlark.StringDict, err error) {
	err = r.onNewLevel(nil, func(thread *starlark.Thread) error {
		globals, err = program.Init(thread, predeclared)
		return err
	})
	return globals, err
}

// Call calls a function that was registered at site.
func (r *Runner) Call(fn starlark.Callable, site *diag.Site, args ...starlark.Value) (result starlark.Value, err error) {
	err = r.onNewLevel(site, func(thread *starlark.Thread) error {
		result, err = starlark.Call(thread, fn, args, nil)
		return err
	})
	return result, err
}

func (r *Runner) onNewLevel(caller *diag.Site, body func(*starlark.Thread) error) error {
	if r.depth > limit.CallbackDepth {
		return diag.Errorf(caller, "callbacks pass the depth limit of %d", limit.CallbackDepth).
			Fix("Look for a callback that registers itself, or a very long chain of elements that need one another.")
	}
	if r.depth == len(r.levels) {
		thread := r.meter.NewThread()
		thread.Print = r.print
		if r.Prepare != nil {
			r.Prepare(thread)
		}
		r.levels = append(r.levels, level{thread: thread})
	}
	if r.depth > 0 {
		r.steps = r.levels[r.depth-1].thread.Steps
	}
	thread := r.levels[r.depth].thread
	r.levels[r.depth].caller, thread.Steps = caller, r.steps
	r.depth++
	err := body(thread)
	r.depth--
	r.steps = thread.Steps
	if r.depth > 0 {
		r.levels[r.depth-1].thread.Steps = r.steps
	}
	if err != nil {
		return r.translate(err, caller)
	}
	return nil
}

// Here returns the position of the running code, or nil if none is running.
func (r *Runner) Here() *diag.Site {
	if r.depth == 0 {
		return nil
	}
	current := r.levels[r.depth-1]
	site := current.caller
	for i := current.thread.CallStackDepth() - 1; i >= 0; i-- {
		site = push(site, current.thread.DebugFrame(i).Position())
	}
	return site
}

// IsAtTop reports whether the running code is that of the file itself, and neither a callback nor a function from another.
func (r *Runner) IsAtTop() bool {
	here := r.Here()
	for at := here; at != nil; at = at.Caller {
		if at.File != here.File {
			return false
		}
	}
	return r.depth == 1
}

// push adds a frame to a chain of calls, unless it is a builtin's.
func push(caller *diag.Site, pos syntax.Position) *diag.Site {
	if pos.Line == 0 {
		return caller
	}
	site := SiteOf(pos)
	site.Caller = caller
	return site
}

// SiteOf converts a position of the parser's.
func SiteOf(pos syntax.Position) *diag.Site {
	return &diag.Site{File: pos.Filename(), Line: int(pos.Line), Column: int(pos.Col)}
}

// withoutValue is what the interpreter says of a name that was taken for predeclared, and is not.
var withoutValue = regexp.MustCompile(`^internal error: predeclared variable (\w+) is uninitialized`)

func (r *Runner) translate(err error, site *diag.Site) error {
	if evalError, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range evalError.CallStack {
			site = push(site, frame.Pos)
		}
		if refusal := r.meter.Refusal(site); refusal != nil && strings.HasPrefix(evalError.Msg, "Starlark computation cancelled") {
			return diag.List{refusal}
		}
		if m := withoutValue.FindStringSubmatch(evalError.Msg); m != nil {
			return diag.List{diag.Errorf(site, "undefined: %s", m[1]).
				Fix("vsgen runs only the plain constants and functions of a .bzl file. To have Bazel work out a value, use vsgen.symbol.")}
		}
	}
	return diag.From(err, site)
}

func (r *Runner) print(_ *starlark.Thread, text string) {
	switch n := len(r.Printed); {
	case n == limit.PrintedLines:
		text = fmt.Sprintf("print passes the limit of %d calls; the rest is not shown", limit.PrintedLines)
	case n > limit.PrintedLines:
		return
	}
	r.Printed = append(r.Printed, &diag.Diagnostic{Severity: diag.Printed, Site: r.Here(), Message: text})
}
