package infer

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// addLibraries adds the hand-written libraries whose files are a literal list or glob.
func (c *Catalog) addLibraries(survey *merge.Survey, disk Disk, all func() []string) {
	var b *builder
	for _, written := range survey.Rules {
		i := slices.IndexFunc(languages, func(language *imports.Language) bool { return language.Library.Kind == written.Kind })
		if i < 0 || written.Marked {
			continue
		}
		if b == nil {
			b = &builder{Catalog: c}
			c.providers, c.entries = slices.Clone(c.providers), slices.Clone(c.entries) // which the units' catalog shares
		}
		library := languages[i].Library
		b.begin(provider{name: written.Name})
		roots, stripped, prefix := c.rootsOf(written, library)
		for _, file := range c.filesOf(written, library, disk, all) {
			isNamed := b.addBelow(file, roots, "")
			if !b.addBelow(file, stripped, prefix) && !isNamed {
				b.add(file, "")
			}
		}
	}
	if b != nil {
		b.sort()
	}
}

func textsOf(written merge.Written, name string) []string {
	if attr := written.Attrs.Get(name); attr != nil {
		return attr.Texts()
	}
	return nil
}

func (c *Catalog) rootsOf(written merge.Written, library imports.Library) (roots, stripped []string, prefix string) {
	for _, root := range textsOf(written, library.Roots) {
		roots = append(roots, inWorkspace(c.path, root))
	}
	for _, text := range textsOf(written, library.Prefix) {
		prefix, stripped = inWorkspace("", text), []string{c.path}
	}
	for _, text := range textsOf(written, library.Strip) {
		stripped = []string{inWorkspace(c.path, text)}
		if strings.HasPrefix(text, "/") {
			stripped = []string{inWorkspace("", text[1:])}
		}
	}
	return roots, stripped, prefix
}

func (c *Catalog) filesOf(written merge.Written, library imports.Library, disk Disk, all func() []string) []string {
	var files []string
	for _, attr := range written.Attrs {
		if !slices.Contains(library.Files, attr.Name) {
			continue
		}
		for _, text := range attr.Texts() {
			files = disk.appendGiven(files, c.path, text)
		}
		for _, glob := range attr.Globs {
			for _, name := range all() {
				if glob.Takes(name) {
					files = append(files, relpath.Join(c.path, name))
				}
			}
		}
	}
	return files
}
