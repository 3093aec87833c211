// Package report describes finished packages to people and to other programs.
// Everything here returns text, and prints nothing.
package report

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
)

// A Package is a finished model, with the files that it describes.
type Package struct {
	Model  *model.Package
	Disk   *pipeline.Package
	Lookup model.Lookup

	targets     map[string]*model.Target
	roots       map[string][]*element.Element // by name and by path
	projections map[string]*model.Projection
	aliases     map[string][]string // by the target that is built for them
}

// New returns the subject of reports on a package whose model has no error.
func New(disk *pipeline.Package, lookup model.Lookup) Package {
	pkg, _ := disk.Model()
	p := Package{
		Model: pkg, Disk: disk, Lookup: lookup,
		targets:     map[string]*model.Target{},
		roots:       map[string][]*element.Element{},
		projections: map[string]*model.Projection{},
		aliases:     map[string][]string{},
	}
	for _, t := range disk.Targets() {
		p.targets[t.Name] = t
		if actual := disk.Linked().Shared[t.Name]; actual != "" {
			p.aliases[actual] = append(p.aliases[actual], t.Name)
		}
	}
	for _, root := range pkg.Elements().Roots() {
		keys := []string{root.Path(), root.Name()}
		if root == pkg.Configuration(root.Name()) {
			keys = keys[:1] // its name is a target's
		}
		for _, key := range slices.Compact(keys) {
			p.roots[key] = append(p.roots[key], root)
		}
	}
	for _, projection := range pkg.Projections() {
		p.projections[projection.Name] = projection
	}
	return p
}

// A Style says how much to show, and how.
type Style struct {
	Colour bool
	// Internal includes the properties of views.
	Internal bool
	// brief leaves out what compares a target with all the others.
	brief bool
}

func (s Style) paint(code, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

func (s Style) bold(text string) string  { return s.paint("1", text) }
func (s Style) faint(text string) string { return s.paint("2", text) }
func (s Style) link(text string) string  { return s.paint("36", text) }

// properties returns those of e that the style shows, without its identity.
func (s Style) properties(e *element.Element) []*element.Property {
	return slices.DeleteFunc(e.Properties(), func(p *element.Property) bool { return p.Identity || p.View != nil && !s.Internal })
}

func (p Package) label(name string) string { return "//" + p.Model.Path() + ":" + name }

// absolute returns a label as any package would write it.
func (p Package) absolute(text string) string {
	if name, local := label.Key(p.Model.Path(), text); local {
		return p.label(name)
	}
	if l, err := label.Parse(text); err == nil && l.Repo == "" {
		return "//" + l.Package + ":" + l.Name
	}
	return text
}

// filesOf returns the files and labels of all the sets under e, sorted.
func (p Package) filesOf(e *element.Element) []string {
	files := []string{}
	for _, set := range sources.SetsUnder(e) {
		files = append(files, p.Disk.Sources(set)...)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// depsOf returns the absolute labels of a unit's deps, declared or inferred.
func (p Package) depsOf(s *model.SourceSet) []string {
	deps, _ := p.Model.Deps(s.Element) // which is a source set's
	// An adapter that ignores deps has not had these checked, and then they lead nowhere.
	resolved, _ := deps.WithoutUses().Labels(p.Lookup)
	for _, text := range p.inferredFor(s.Name()) {
		if !slices.ContainsFunc(s.Uses(), func(used *model.SourceSet) bool { return ":"+used.Name() == text }) {
			resolved = append(resolved, text)
		}
	}
	labels := make([]string, len(resolved))
	for i, text := range resolved {
		labels[i] = p.absolute(text)
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// command returns what builds or runs a target.
func (p Package) command(t *model.Target) string {
	verb := "build"
	if t.IsTest() {
		verb = "test"
	} else if strings.HasSuffix(t.Kind, "_binary") {
		verb = "run"
	}
	return "bazel " + verb + " " + p.label(t.Name)
}

func (p Package) isPrimary(slot *model.Slot) bool {
	primary, _ := p.Model.PrimarySlot(slot.Projection.Variant) // a finished package has passed this check
	return primary == slot
}

func names(sourceSets []*model.SourceSet) []string {
	list := make([]string, len(sourceSets))
	for i, s := range sourceSets {
		list[i] = s.Name()
	}
	return list
}

// printable replaces what could move a terminal's cursor, or end a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, text)
}
