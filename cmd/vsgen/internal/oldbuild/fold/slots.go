package fold

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A slot is one that a variant is to have.
type slot struct {
	name  string
	layer *layer
	// cmd is that of a test which is a command.
	cmd      string
	keywords []star.Expr
	attrs    []star.Expr
	isTest   bool
}

// commandOf returns a test's words, less the emulator, which the configuration puts before a test program.
func (v *variant) commandOf(t *oldbuild.Test) []string {
	if v.Cross != nil && len(t.Command) > len(v.Cross.Emulator) && strings.HasPrefix(t.Command[len(v.Cross.Emulator)], oldbuild.ProgramMark) {
		return t.Command[len(v.Cross.Emulator):]
	}
	return t.Command
}

// findPlainTests finds the programs that can be tests themselves. Any other test is a command that runs programs.
func (v *variant) findPlainTests(programs []*program) {
	tests, isAwaited := map[string][]*oldbuild.Test{}, map[string]bool{}
	for i := range v.Tests {
		for _, name := range v.Tests[i].Programs() {
			tests[name] = append(tests[name], &v.Tests[i])
		}
		for _, name := range v.Tests[i].After {
			isAwaited[name] = true
		}
	}
	ways := map[string]map[string]bool{}
	for _, p := range programs {
		if len(tests[p.name]) != 1 {
			continue
		}
		t := *tests[p.name][0]
		t.Command = v.commandOf(&t)
		isPlain := t.Command[0] == oldbuild.ProgramMark+p.name+oldbuild.ProgramMark && len(t.Programs()) == 1 &&
			t.Verdict == oldbuild.Verdict{} && len(t.After) == 0 && !isAwaited[t.Name] && !slices.ContainsFunc(t.Command, namesGenerated)
		if !isPlain {
			continue
		}
		p.test = &t
		if ways[p.builtAs()] == nil {
			ways[p.builtAs()] = map[string]bool{}
		}
		ways[p.builtAs()][runAs(p.test)] = true
	}
	// A line for each command is shorter than a layer for each.
	const few = 2
	for _, p := range programs {
		if p.test != nil && len(p.test.Command) > 1 && len(ways[p.builtAs()]) > few {
			p.test = nil
		}
	}
}

func namesGenerated(word string) bool {
	return strings.Contains(word, oldbuild.Root+"/"+oldbuild.GeneratedDir)
}

// runAs is the same for tests that one slot can run.
func runAs(t *oldbuild.Test) string {
	if t == nil {
		return ""
	}
	return fmt.Sprintf("%q %q %q %q", t.Command[1:], t.Env, t.Dir, timeoutOf(t))
}

// timeoutOf returns Bazel's name for a limit that is longer than its usual one, or "".
func timeoutOf(t *oldbuild.Test) string {
	const moderate, long = 300, 900
	switch {
	case t.Seconds > long:
		return "eternal"
	case t.Seconds > moderate:
		return "long"
	}
	return ""
}

func (v *variant) addSlots(files *index) {
	programs, isPlain := map[string]*program{}, map[string]bool{}
	for _, l := range v.layers {
		if l.isLibrary() {
			continue
		}
		s := v.programSlot(l, files)
		for _, p := range l.programs {
			programs[p.name], p.label = p, ":{variant}_"+s.name
			if l.isEach() {
				p.label += "_" + notInStem.ReplaceAllString(strings.TrimSuffix(p.main, path.Ext(p.main)), "_")
			}
			if p.test != nil {
				isPlain[p.test.Name] = true
			}
		}
		v.slots = append(v.slots, s)
	}
	c := &commands{variant: v, files: files, programs: programs, tests: map[string]*oldbuild.Test{}, finders: map[*layer]*dataFinder{}}
	for i := range v.Tests {
		c.tests[v.Tests[i].Name] = &v.Tests[i]
	}
	for i := range v.Tests {
		if !isPlain[v.Tests[i].Name] {
			c.add(&v.Tests[i])
		}
	}
	v.markPrimary()
}

// markPrimary chooses the slot that the variant's name stands for, as it must unless all are tests. A product comes before an example.
func (v *variant) markPrimary() {
	isProgram := func(s slot) bool { return !s.isTest }
	isProduct := func(s slot) bool {
		return isProgram(s) && !slices.ContainsFunc(s.layer.sources, func(file string) bool { return tree.IsAside(file) || tree.IsTest(file) })
	}
	if len(v.slots) > 1 && slices.ContainsFunc(v.slots, isProgram) {
		s := &v.slots[slices.IndexFunc(v.slots, isProgram)]
		if i := slices.IndexFunc(v.slots, isProduct); i >= 0 {
			s = &v.slots[i]
		}
		s.keywords = append(s.keywords, star.Keyword("primary", star.True))
	}
}

var notInStem = regexp.MustCompile(`[^A-Za-z0-9-]`)

func (v *variant) programSlot(l *layer, files *index) slot {
	t := l.programs[0].test
	s := slot{name: v.slotNames.pick(l.name, l.name+"_program"), layer: l, isTest: t != nil}
	adapter := "cc.binary"
	if t != nil {
		adapter = "cc.test"
	}
	s.keywords = []star.Expr{star.Keyword("adapter", star.Word(adapter))}
	if l.isEach() {
		s.keywords = append(s.keywords, star.Keyword("each", v.eachOf(l, files)))
	}
	if t == nil {
		return s
	}
	l.start = v.newDataFinder(l, files).add(t)
	if len(t.Command) > 1 {
		args := strs.Each(t.Command[1:], func(word string) string { return oldbuild.Quoted(oldbuild.SeenFrom(l.start, word)) })
		s.attrs = append(s.attrs, star.Entry("args", star.Texts(args)))
	}
	var env []star.Expr
	for _, setting := range t.Env {
		name, value, _ := strings.Cut(oldbuild.SeenFrom(l.start, setting), "=")
		env = append(env, star.Entry(name, star.Text(strings.ReplaceAll(value, "$", "$$"))))
	}
	if env != nil {
		s.attrs = append(s.attrs, star.Entry("env", star.Dict(env...)))
	}
	v.addPlaceAndTime(&s, l.start, t)
	return s
}

// eachOf returns the patterns for a layer's programs. They are also held against the other layers of its role.
func (v *variant) eachOf(l *layer, files *index) star.Expr {
	s := indexOf(slices.Concat(l.sources, strs.Where(l.held, oldbuild.IsSource)), files.closed).cover(l.mains())
	if len(l.programs) == 1 && files.cover(l.mains()).Include == nil { // the layer names it too
		return star.Texts(l.mains())
	}
	include := slices.Concat(s.Include, s.Srcs)
	entries := []star.Expr{star.Entry("include", star.Words(include))}
	if len(s.Exclude) > 0 {
		entries = append(entries, star.Entry("exclude", star.Words(s.Exclude)))
	}
	matched := map[string]bool{}
	for _, pattern := range s.Include {
		for _, file := range files.matches[pattern] {
			matched[file] = true
		}
	}
	for library := range l.below {
		if slices.ContainsFunc(slices.Concat(library.sources, library.held), func(file string) bool { return matched[file] }) {
			return star.Dict(append(entries, star.Entry("layers", star.Texts([]string{l.name})))...)
		}
	}
	if len(entries) == 1 {
		return star.Words(include)
	}
	return star.Dict(entries...)
}

func (v *variant) addPlaceAndTime(s *slot, start string, t *oldbuild.Test) {
	if start != "" || v.tree.Package != "" { // Bazel starts a test at the workspace's root
		s.keywords = append(s.keywords, star.Keyword("working_dir", star.Text(relpath.Display(start))))
	}
	if timeout := timeoutOf(t); timeout != "" {
		s.attrs = append(s.attrs, star.Entry("timeout", star.Text(timeout)))
	}
}
