package cli

import (
	"flag"
	"io"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

// options holds the flags of all commands.
type options struct {
	mode, format               string
	recursive, force, adopt    bool
	strict, failOnChange       bool
	all, json, setup           bool
	repoRoot, cacheHome, bazel string
	buildFileNames             []string
	exclude, from              []string
	cpuProfile, memProfile     string
}

func (o *options) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("vsgen", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	choiceFlag(flags, &o.mode, "mode", "write the files, show a diff, or print them", "fix", "diff", "print")
	choiceFlag(flags, &o.format, "format", "how to write the graph", "dot", "mermaid", "html")
	flags.BoolVar(&o.recursive, "r", true, "go into subdirectories; -r=false does not")
	flags.BoolVar(&o.force, "force", false, "adopt or remove hand edits that are in the way")
	flags.BoolVar(&o.adopt, "adopt", false, "take over hand-written rules, and keep all that they have")
	flags.StringVar(&o.bazel, "bazel", "", "the `program` to ask, in place of the one on the PATH")
	flags.BoolVar(&o.setup, "setup", false, "go on to set up the workspace and write the build files")
	flags.BoolVar(&o.strict, "strict", false, "exit with 1 if there is a warning")
	flags.BoolVar(&o.failOnChange, "fail_on_change", false, "exit with 1 if a file was written")
	flags.BoolVar(&o.all, "all", false, "show the properties of internal views too")
	flags.BoolVar(&o.json, "json", false, "write the model as JSON")
	flags.StringVar(&o.repoRoot, "repo_root", "", "the workspace's root `dir`")
	flags.StringVar(&o.cacheHome, "cache", "", "keep the cache in `dir`, or none if that is off")
	flags.Func("build_file_name", "`names` of build files, with commas; the first is for new ones", func(names string) error {
		o.buildFileNames = strings.Split(names, ",")
		return nil
	})
	flags.Func("exclude", "a `pattern` of paths to ignore; may be repeated", func(pattern string) error {
		o.exclude = append(o.exclude, pattern)
		return nil
	})
	flags.Func("from", "a build to read as a variant, as `[NAME=]PATH`; may be repeated", func(value string) error {
		o.from = append(o.from, value)
		return nil
	})
	flags.StringVar(&o.cpuProfile, "cpuprofile", "", "write a CPU profile to `file`")
	flags.StringVar(&o.memProfile, "memprofile", "", "write a memory profile to `file`")
	return flags
}

// choiceFlag defines a flag that takes one of choices, the first by default.
func choiceFlag(flags *flag.FlagSet, into *string, name, usage string, choices ...string) {
	*into = choices[0]
	flags.Func(name, usage+": `"+strings.Join(choices, "|")+"`", func(choice string) error {
		*into = choice
		if !slices.Contains(choices, choice) {
			return diag.Errorf(nil, "want one of %s%s", spell.List(choices), spell.Hint(choice, choices))
		}
		return nil
	})
}

// parse reads flags wherever they stand among the operands, and returns the names of those given.
func (in *invocation) parse(args []string) (given []string, err error) {
	flags := in.flagSet()
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return nil, describeFlagError(flags, err)
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			in.operands = append(in.operands, rest...)
			break
		}
		in.operands, args = append(in.operands, rest[0]), rest[1:]
	}
	flags.Visit(func(f *flag.Flag) { given = append(given, f.Name) })
	return given, nil
}

func describeFlagError(flags *flag.FlagSet, err error) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !unknown {
		return err
	}
	if command := map[string]string{"-version": "version", "-dry-run": "check", "-check": "check", "-n": "check"}[name]; command != "" {
		return diag.Errorf(nil, "there is no flag %s", name).Fix(`Run "vsgen %s".`, command)
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
	return diag.Errorf(nil, "there is no flag %s%s", name, spell.Hint(name, names)).Fix(`Run "vsgen help".`)
}
