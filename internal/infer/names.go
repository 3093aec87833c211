package infer

import (
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A nameTable holds, for each name of a language, the packages that provide it.
type nameTable map[string][]match

func namesIn(language *imports.Language, catalogs ...*Catalog) nameTable {
	names := nameTable{}
	for _, c := range catalogs {
		names.add(language, c)
	}
	return names
}

func (t nameTable) add(language *imports.Language, c *Catalog) {
	var code []int32
	whole := c.wholeIn(language)
	for _, e := range c.entries {
		if e.relative == "" {
			continue
		}
		name := language.Provides(c.fileOf(e))
		if name != "" {
			t.put(name, c, e.providers)
		}
		if below, ok := relpath.Below(c.path, name); ok && whole != "" {
			t.put(whole+"/"+below, c, e.providers)
		}
		if whole != "" && languageOf(e.path) == language {
			code = union(code, e.providers)
		}
	}
	if code != nil {
		t.put(whole, c, code)
	}
}

func (t nameTable) put(name string, c *Catalog, providers []int32) {
	known := t[name]
	if last := len(known) - 1; last >= 0 && known[last].pkg == c.path {
		known[last].providers = union(known[last].providers, providers)
	} else {
		t[name] = append(known, match{c.path, providers})
	}
}
