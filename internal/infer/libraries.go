package infer

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A Rule is one that people have written, here or in another repository.
type Rule struct {
	Kind, Package string
	// Texts returns the strings of an attribute, and Files the paths in the repository that it stands for.
	Texts, Files func(attr string) []string
	// Protos returns the proto_library rules in its deps and srcs.
	Protos func() []Rule
}

// An Offer is a file that a rule gives others to import.
type Offer struct {
	Language *imports.Language
	Path     string
	// Names are the paths that it also goes by.
	Names []string
}

// protoLibrary is how such a rule names its files.
var protoLibrary = imports.Library{Strip: "strip_import_prefix", Prefix: "import_prefix"}

// Offers returns the files that a rule gives others to import.
func (r Rule) Offers() []Offer {
	var offers []Offer
	for _, language := range languages {
		library := language.Library
		if ending, isGenerated := library.Generated[r.Kind]; isGenerated {
			offers = r.appendGenerated(offers, language, ending)
		}
		if library.Kinds != nil && !slices.ContainsFunc(library.Kinds, func(word string) bool { return strings.Contains(r.Kind, word) }) {
			continue
		}
		for _, attr := range library.Files {
			files := r.Files(attr)
			if files == nil {
				continue
			}
			names := namingOf(r.Package, library, r.Texts)
			for _, file := range files {
				if language.Provides(imports.File{Path: file, Relative: file}) != "" {
					offers = append(offers, Offer{language, file, names.of(file)})
				}
			}
		}
	}
	return offers
}

func (r Rule) appendGenerated(offers []Offer, language *imports.Language, ending string) []Offer {
	for _, proto := range r.Protos() {
		names := namingOf(proto.Package, protoLibrary, proto.Texts)
		for _, source := range proto.Files("srcs") {
			file := strings.TrimSuffix(source, path.Ext(source)) + ending
			offers = append(offers, Offer{language, file, names.of(file)})
		}
	}
	return offers
}

// handRules are those of one build file, as far as their text is literal.
type handRules struct {
	path   string
	survey *merge.Survey
	disk   Disk
	all    func() []string
}

func (h handRules) rule(written merge.Written) Rule {
	return Rule{
		Kind: written.Kind, Package: h.path, Texts: written.Attrs.Texts,
		Files:  func(attr string) []string { return h.filesOf(written.Attrs.Get(attr)) },
		Protos: func() []Rule { return h.protosOf(written) },
	}
}

func (h handRules) filesOf(attr *merge.WrittenAttr) (files []string) {
	if attr == nil {
		return nil
	}
	for _, text := range attr.Texts() {
		files = h.disk.appendGiven(files, h.path, text)
	}
	for _, glob := range attr.Globs {
		for _, name := range h.all() {
			if glob.Takes(name) {
				files = append(files, relpath.Join(h.path, name))
			}
		}
	}
	return files
}

func (h handRules) protosOf(written merge.Written) (protos []Rule) {
	for _, text := range slices.Concat(written.Attrs.Texts("deps"), written.Attrs.Texts("srcs")) {
		name, _ := label.Key(h.path, text)
		for _, other := range h.survey.Rules {
			if other.Name == name && other.Kind == "proto_library" {
				protos = append(protos, h.rule(other))
			}
		}
	}
	return protos
}

// An alias is a hand-written one. Its actual is as written.
type alias struct{ name, actual string }

// addLibraries adds the rules to which people have given files to offer, and the aliases that may lead to those.
func (c *Catalog) addLibraries(rules handRules) {
	var b *builder
	for _, written := range rules.survey.Rules {
		if actual := written.Attrs.Get("actual"); written.Kind == "alias" && actual != nil && len(actual.Items) == 1 && !actual.Partial {
			c.aliases = append(c.aliases, alias{written.Name, actual.Items[0].Text})
		}
		offers := rules.rule(written).Offers()
		// A library with no files is known too, so that a dependency on it does not pass for one on the file.
		isLibrary := !written.Marked && strings.HasSuffix(written.Kind, "_library")
		if offers == nil && !isLibrary {
			continue
		}
		if b == nil {
			b = &builder{Catalog: c}
			c.providers, c.entries = slices.Clone(c.providers), slices.Clone(c.entries) // which the units' catalog shares
		}
		b.begin(provider{name: written.Name})
		for _, offer := range offers {
			b.addAs(offer.Path, offer.Names)
		}
	}
	if b != nil {
		b.sort()
	}
}
