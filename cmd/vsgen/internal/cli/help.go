package cli

import (
	"flag"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/docs"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model/diag"
)

func help(in *invocation) (int, error) {
	if len(in.operands) == 0 {
		in.printUsage()
		return ExitOK, nil
	}
	entries, err := manual()
	if err != nil {
		return 0, err
	}
	topic, topics := strings.TrimSuffix(in.operands[0], "()"), slices.Sorted(maps.Keys(entries))
	members := slices.DeleteFunc(slices.Clone(topics), func(name string) bool {
		return !strings.HasPrefix(name, topic+".") && !strings.HasSuffix(name, "."+topic)
	})
	entry := entries[topic] + entries["-"+topic]
	if module, _, _ := strings.Cut(topic, "."); entry == "" && len(members) == 0 {
		entry = entries[module] // as for cc.library
	} else if entry == "" && len(members) == 1 {
		entry, members = entries[members[0]], nil
	}
	switch {
	case topic == "topics":
		members = topics
	case entry == "" && len(members) == 0:
		return 0, diag.Errorf(nil, "there is no help on %q%s", topic, spell.Hint(topic, topics)).Fix(`"vsgen help topics" lists what there is.`)
	}
	in.Stdout.printf("%s", entry)
	if i := slices.IndexFunc(commands(), func(c command) bool { return c.name == topic }); i >= 0 {
		in.printFlags(commands()[i].flags)
	}
	if len(members) > 0 {
		if entry != "" {
			in.Stdout.printf("\n")
		}
		in.Stdout.printf("Topics:\n  %s\n", strings.Join(members, "\n  "))
	}
	return ExitOK, nil
}

// manual returns the entries of the embedded pages. An entry is what follows a
// third-level heading, which lists the names that it describes.
func manual() (map[string]string, error) {
	entries := map[string]string{}
	pages, err := fs.Glob(docs.Pages, "*.md")
	if err != nil {
		return nil, err
	}
	for _, name := range pages {
		page, err := docs.Pages.ReadFile(name)
		if err != nil {
			return nil, err
		}
		for _, section := range strings.Split(strings.ReplaceAll(string(page), "\r\n", "\n"), "\n### ")[1:] {
			section, _, _ = strings.Cut(section, "\n## ")
			heading, body, _ := strings.Cut(section, "\n")
			for topic := range strings.SplitSeq(heading, ", ") {
				entries[topic] = withoutFences(strings.TrimSpace(body))
			}
		}
	}
	return entries, nil
}

// withoutFences indents code blocks in place of their fences.
func withoutFences(markdown string) string {
	var b strings.Builder
	indent := ""
	for line := range strings.Lines(markdown + "\n") {
		switch {
		case !strings.HasPrefix(line, "```"):
			b.WriteString(strings.TrimRight(indent+line, " \n") + "\n")
		case indent == "":
			indent = "    "
		default:
			indent = ""
		}
	}
	return b.String()
}

func (in *invocation) printUsage() {
	in.Stdout.printf("vsgen generates Bazel build files from VARIANTS.star files.\n\nUsage: vsgen [COMMAND] [FLAG...] [ARGUMENT...]\n\nCommands:\n")
	for _, c := range commands() {
		in.Stdout.printf("  %-8s  %s\n", c.name, c.summary)
	}
	in.printFlags(commands()[0].flags)
	in.Stdout.printf("\nExit status: 0 done or up to date, 1 out of date, 2 error.\n" +
		"Try \"vsgen help explain\", \"vsgen help variant_sources.unit\" or \"vsgen help topics\".\n")
}

func (in *invocation) printFlags(names []string) {
	if len(names) > 0 {
		in.Stdout.printf("\nFlags:\n")
	}
	flags := new(options).flagSet()
	for _, name := range names {
		placeholder, usage := flag.UnquoteUsage(flags.Lookup(name))
		if placeholder != "" {
			name, usage = name+"="+placeholder, strings.TrimSuffix(usage, ": "+placeholder)
		}
		in.Stdout.printf("  -%-24s %s\n", name, usage)
	}
}
