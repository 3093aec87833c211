package fold

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// commands makes the slots for the tests that are such.
type commands struct {
	*variant
	files    *index
	programs map[string]*program
	tests    map[string]*oldbuild.Test
	finders  map[*layer]*dataFinder
	// scripts is the layer for the files of tests that run no program of the project.
	scripts *layer
}

func (c *commands) add(t *oldbuild.Test) {
	before := c.before(t, map[string]bool{t.Name: true})
	l := c.layerFor(append([]*oldbuild.Test{t}, before...))
	isFirst := c.finders[l] == nil
	if isFirst {
		c.finders[l] = c.newDataFinder(l, c.files)
	}
	start := c.finders[l].add(t)
	links := c.linksFor(t)
	if links != "" {
		start = t.Dir
	}
	if isFirst {
		l.start = start
	}
	s := slot{name: c.slotNames.pick(t.Name, t.Name+"_test"), layer: l, cmd: links + c.line(t, l, start), isTest: true}
	s.keywords = []star.Expr{star.Keyword("adapter", star.Word("command.test"))}
	var setup []string
	for _, other := range before {
		c.finders[l].add(other)
		if setup = append(setup, c.line(other, l, start)); other.WillFail || other.PassRegex != "" {
			setup[len(setup)-1] += " || true" // its own test judges it
		}
	}
	if setup != nil {
		s.attrs = append(s.attrs, star.Entry("setup", star.Texts(setup)))
	}
	if t.WillFail {
		s.attrs = append(s.attrs, star.Entry("will_fail", star.True))
	}
	for _, attr := range [][2]string{{"pass_regex", t.PassRegex}, {"fail_regex", t.FailRegex}} {
		if attr[1] != "" {
			s.attrs = append(s.attrs, star.Entry(attr[0], star.Text(attr[1])))
		}
	}
	if t.SkipCode != 0 {
		s.attrs = append(s.attrs, star.Entry("skip_code", star.Word(fmt.Sprint(t.SkipCode))))
	}
	c.addPlaceAndTime(&s, start, t)
	c.slots = append(c.slots, s)
}

// linksFor returns the commands that put programs where a script looks for them, since it is handed none.
// Those are the ones that it names, or is named after.
func (c *commands) linksFor(t *oldbuild.Test) (links string) {
	if t.Programs() != nil {
		return ""
	}
	var words []string
	for _, word := range t.Command {
		if file, isRooted := strings.CutPrefix(word, oldbuild.Root+"/"); isRooted && isScript(file, c.preprocessor.Text(file)) {
			words = append(append(words, tree.StemOf(file)), inScript.FindAllString(c.preprocessor.Text(file), -1)...)
		}
	}
	for _, name := range strs.Distinct(words, path.Base) {
		p := c.programs[name]
		if p == nil || !oldbuild.IsInPackage(p.place) || c.tree.Has(p.place) {
			continue
		}
		place := relpath.Between(t.Dir, p.place)
		if dirOf(place) != "" {
			links += "mkdir -p " + oldbuild.Quoted(dirOf(place)) + " && "
		}
		links += "ln -sf $(rootpath " + p.label + ") " + oldbuild.Quoted(place) + " && "
	}
	return links
}

// before returns the tests that must run first, in order. Bazel keeps tests apart, so each runs those again for itself.
func (c *commands) before(t *oldbuild.Test, seen map[string]bool) (tests []*oldbuild.Test) {
	for _, name := range t.After {
		if other := c.tests[name]; other != nil && !seen[name] {
			seen[name] = true
			tests = append(append(tests, c.before(other, seen)...), other)
		}
	}
	return tests
}

func (c *commands) layerFor(tests []*oldbuild.Test) *layer {
	for _, t := range tests {
		if names := t.Programs(); names != nil {
			return c.programs[names[0]].layer
		}
	}
	if c.scripts == nil {
		c.scripts = &layer{name: c.layerNames.pick("scripts"), programs: []*program{}, isWhole: true}
		c.layers = append(c.layers, c.scripts)
	}
	return c.scripts
}

// line returns a test's command for a shell that starts in a directory.
func (c *commands) line(t *oldbuild.Test, l *layer, start string) string {
	var words []string
	for _, setting := range t.Env {
		name, value, _ := strings.Cut(setting, "=")
		words = append(words, name+"="+c.word(value, l, start))
	}
	for _, word := range t.Command {
		words = append(words, c.word(word, l, start))
	}
	return strings.Join(words, " ")
}

func (c *commands) word(text string, l *layer, start string) string {
	before, file, isRooted := strings.Cut(text, oldbuild.Root+"/")
	if isGenerated(file) && c.Generated(file) != nil && !slices.Contains(l.held, file) {
		l.held = append(l.held, file)
	}
	if isRooted && (isGenerated(file) || before == "" && c.tree.Has(file) && !strings.ContainsAny(file, "()$")) {
		return strings.TrimSuffix(oldbuild.Quoted(before), "''") + "$(rootpath " + file + ")"
	}
	parts := strings.Split(oldbuild.SeenFrom(start, text), oldbuild.ProgramMark)
	for i, part := range parts {
		if i%2 == 1 {
			parts[i] = "$(rootpath " + c.programs[part].label + ")"
		} else if part != "" || len(parts) == 1 {
			parts[i] = oldbuild.Quoted(part)
		}
	}
	return strings.Join(parts, "")
}
