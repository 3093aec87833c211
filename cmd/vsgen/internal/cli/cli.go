// Package cli is the command line: it reads the arguments, wires the
// interpreter to the generator, and prints.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// The exit statuses.
const (
	ExitOK    = 0
	ExitStale = 1 // out of date, findings of an audit, or what -strict or -fail_on_change refuses
	ExitError = 2
)

// An Environment is all that a run knows of the process that it is in.
type Environment struct {
	Dir            string // absolute
	Getenv         func(string) string
	Stdout, Stderr Stream
	// CacheDir is the user's directory for the caches of all programs, or "".
	CacheDir string
	// Exit ends the process. It is the last resort against an evaluation that
	// cannot be interrupted.
	Exit func(status int)
	// StopSampling, if set, is called when no memory profile is wanted.
	StopSampling func()
}

// A Stream is standard output or standard error.
type Stream struct {
	io.Writer
	Terminal bool

	err error
}

// printf remembers the first error, so that a full disk is no silent success.
func (s *Stream) printf(format string, args ...any) {
	if _, err := fmt.Fprintf(s.Writer, format, args...); s.err == nil {
		s.err = err
	}
}

// A command is a row of the table of commands.
type command struct {
	name, operands, summary string
	most                    int // operands; -1 for any number
	flags                   []string
	run                     func(*invocation) (int, error)
}

var (
	workspaceFlags = []string{"repo_root", "build_file_name", "exclude", "cache", "cpuprofile", "memprofile"}
	walkFlags      = append([]string{"r"}, workspaceFlags...)
)

func commands() []command {
	with := func(base []string, more ...string) []string { return slices.Concat(more, base) }
	updateFlags := with(walkFlags, "mode", "adopt", "force", "strict", "fail_on_change")
	return []command{
		{"update", "[path...]", "regenerate build files (the default command)", -1, updateFlags, update},
		{"check", "[path...]", "show what is out of date, and change nothing", -1, with(walkFlags, "adopt", "force", "strict"), check},
		{"watch", "[dir...]", "regenerate whenever something changes", -1, with(walkFlags, "force"), watchCommand},
		{"init", "[dir]", "write a first VARIANTS.star from the files found", 1, with(workspaceFlags, "setup", "from", "mode"), initCommand},
		{"setup", "", "give the workspace what Bazel needs for its models", 0, with(workspaceFlags, "mode", "force"), setupCommand},
		{"index", "[@repo...]", "ask Bazel what the module's dependencies offer to imports", -1, with(workspaceFlags, "bazel"), indexCommand},
		{"model", "[dir]", "show a package's variants, layers and elements", 1, with(workspaceFlags, "all", "json"), modelCommand},
		{"explain", "LABEL [PROPERTY] | FILE", "show what made a value, or where a file goes", 2, with(workspaceFlags, "all"), explain},
		{"audit", "[path...]", "find files in no unit, and selectors that reach none", -1, with(walkFlags, "strict"), audit},
		{"graph", "[path...]", "draw units, projections, slots and dependencies", -1, with(walkFlags, "format"), graph},
		{"version", "", "say which build this is", 0, nil, version},
		{"help", "[TOPIC]", "describe a command, a flag or a builtin", 1, nil, help},
	}
}

// An invocation is one run of one command.
type invocation struct {
	Environment
	options
	ctx      context.Context
	operands []string
	caching  caching
	drafts   map[string]string // as in [pipeline.Config]
}

// Run carries out a command line, and returns the exit status.
func Run(ctx context.Context, args []string, env Environment) int {
	in := &invocation{Environment: env, ctx: ctx}
	status, err := in.run(args)
	if err == nil && in.Stdout.err != nil {
		err = fmt.Errorf("cannot write the output: %w", in.Stdout.err)
	}
	if err != nil {
		in.printDiagnostics(diag.From(err, nil))
		return ExitError
	}
	return status
}

func (in *invocation) run(args []string) (status int, err error) {
	given, err := in.parse(args)
	c, commandErr := in.takeCommand()
	switch {
	case errors.Is(err, flag.ErrHelp):
		in.operands = nil
		if slices.Contains(args, c.name) {
			in.operands = []string{c.name}
		}
		return help(in)
	case err != nil:
		return 0, err
	case commandErr != nil:
		return 0, commandErr
	case c.most >= 0 && len(in.operands) > c.most:
		return 0, diag.Errorf(nil, "%s got too many arguments", c.name).Fix("Usage: vsgen %s %s", c.name, c.operands)
	}
	for _, name := range given {
		if !slices.Contains(c.flags, name) {
			return 0, diag.Errorf(nil, "%s takes no flag -%s", c.name, name).Fix(`Run "vsgen help %s".`, c.name)
		}
	}
	stop, err := in.startProfiles()
	if err != nil {
		return 0, err
	}
	status, err = c.run(in)
	in.caching.save()
	if stopErr := stop(); err == nil {
		err = stopErr
	}
	return status, err
}

// takeCommand removes the command's name from the operands. Without one, it is update.
func (in *invocation) takeCommand() (command, error) {
	all := commands()
	if len(in.operands) == 0 {
		return all[0], nil
	}
	first := in.operands[0]
	var names []string
	for _, c := range all {
		names = append(names, c.name)
		if c.name == first {
			in.operands = in.operands[1:]
			return c, nil
		}
	}
	if hint := spell.Hint(first, names); hint != "" {
		if _, err := os.Stat(filepath.Join(in.baseDir(), first)); err != nil {
			return all[0], fmt.Errorf("%q is neither a command nor a directory%s", first, hint)
		}
	}
	return all[0], nil
}
