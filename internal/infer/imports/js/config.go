package js

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/internal/manifest/npm"
	"github.com/vsgen/vsgen/model/value"
)

// mappings are the baseUrl and paths of a unit's tsconfig, and of its own options.
type mappings struct{ *npm.TSConfig }

func mappingsOf(unit imports.Unit, project *npm.Project) mappings {
	m, configDir := mappings{&npm.TSConfig{}}, cmp.Or(unit.Package(), ".")
	if written, ok := unit.Setting("ts", "tsconfig").(value.String); ok {
		file := path.Join(unit.Package(), strings.TrimPrefix(string(written), ":"))
		if fromRoot, isLabel := strings.CutPrefix(string(written), "//"); isLabel {
			file = path.Join(".", strings.Replace(fromRoot, ":", "/", 1))
		}
		m.TSConfig, configDir = project.TSConfig(file), path.Dir(file)
	} else if dir, ok := unit.Setting("ts", "tsconfig_for").(value.String); ok {
		m.TSConfig = cmp.Or(project.Applying(manifest.Join(unit.Package(), string(dir))), m.TSConfig)
	}
	options, _ := unit.Setting("ts", "options").(value.Dict)
	if base, _ := options.Get("baseUrl"); base != nil {
		text, _ := base.(value.String)
		m.BaseURL = m.Resolve(configDir, string(text))
	}
	if paths, _ := options.Get("paths"); paths != nil {
		m.Paths, m.PathsDir = map[string][]string{}, configDir
		entries, _ := paths.(value.Dict)
		for _, entry := range entries {
			list, _ := entry.Value.(value.List)
			m.Paths[entry.Key] = list.Texts()
		}
	}
	return m
}

// apply returns the paths that a name stands for: those of the pattern with the longest prefix, and that below baseUrl.
func (m mappings) apply(name string) []string {
	best, longest, middle := name, -1, ""
	if _, isExact := m.Paths[name]; !isExact {
		for pattern := range m.Paths {
			prefix, suffix, isWild := strings.Cut(pattern, "*")
			rest, hasPrefix := strings.CutPrefix(name, prefix)
			inner, hasSuffix := strings.CutSuffix(rest, suffix)
			if isWild && hasPrefix && hasSuffix && (len(prefix) > longest || len(prefix) == longest && pattern < best) {
				best, longest, middle = pattern, len(prefix), inner
			}
		}
	}
	var mapped []string
	for _, target := range m.Paths[best] {
		mapped = append(mapped, m.Resolve(cmp.Or(m.BaseURL, m.PathsDir), strings.Replace(target, "*", middle, 1)))
	}
	if m.BaseURL != "" {
		mapped = append(mapped, path.Join(m.BaseURL, name))
	}
	return mapped
}

// entriesFor returns what the unit's own package.json makes of a name: by its imports, or by its exports if that is its own name.
func (r *resolver) entriesFor(name string) []string {
	own := r.project.Own()
	switch {
	case strings.HasPrefix(name, "#"):
		return own.Imports.Resolve(name, r.conditions)
	case own.Name == "" || npm.PackageOf(name) != own.Name:
		return nil
	case name == own.Name:
		return append(own.Exports.Resolve(".", r.conditions), cmp.Or(own.Main, "index"))
	}
	subpath := "." + strings.TrimPrefix(name, own.Name)
	return append(own.Exports.Resolve(subpath, r.conditions), subpath)
}

// replacement returns the entry point that the field browser puts in the place of a file, or "".
func (r *resolver) replacement(file string) string {
	own := r.project.Own()
	if !slices.Contains(r.conditions, "browser") {
		return ""
	}
	for _, entry := range own.Browser.Entries {
		if isRelative(entry.Key) && slices.Contains(own.Origins(entry.Key), moduleOf(file)) {
			return entry.Path
		}
	}
	return ""
}

// appendOrigins appends the files that an entry point may be built from.
func (r *resolver) appendOrigins(places []imports.Place, entry string) []imports.Place {
	for _, stem := range r.project.Own().Origins(entry) {
		for _, extension := range append([]string{"", ".d.ts"}, npm.Extensions...) {
			places = append(places, imports.Place{Key: stem + extension, IsPath: true})
		}
	}
	return places
}
