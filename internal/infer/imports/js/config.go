package js

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/jsonc"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/value"
)

// decode returns what it can read. What is wrong with the file is for the adapter and the compiler to say.
func decode[T manifest | tsconfig](data []byte) T {
	if data == nil {
		var none T
		return none
	}
	var into T
	if text, err := jsonc.Standardize(data); err == nil {
		_ = json.Unmarshal(text, &into) // a field of the wrong type is left out
	}
	return into
}

type manifest struct {
	Name  string            `json:"name"`
	Plain map[string]string `json:"dependencies"`
	Dev   map[string]string `json:"devDependencies"`
}

// installedFor returns the packages that the package.json files at and above a unit ask for.
func installedFor(unit imports.Unit) map[string]bool {
	installed := map[string]bool{}
	for dir := cmp.Or(unit.Package(), "."); ; dir = path.Dir(dir) {
		m := decode[manifest](unit.Read(path.Join(dir, "package.json")))
		for _, wanted := range []map[string]string{m.Plain, m.Dev} {
			for name := range wanted {
				installed[name] = true
			}
		}
		if dir == "." {
			return installed
		}
	}
}

type tsconfig struct {
	Extends json.RawMessage `json:"extends"`
	Options struct {
		BaseURL *string             `json:"baseUrl"`
		Paths   map[string][]string `json:"paths"`
	} `json:"compilerOptions"`
}

// mappings are the baseUrl and paths of a tsconfig. Their directories are the workspace's.
type mappings struct {
	baseURL  string
	paths    map[string][]string
	pathsDir string
	// configDir is what ${configDir} stands for.
	configDir string
}

func mappingsOf(unit imports.Unit) mappings {
	m := mappings{configDir: cmp.Or(unit.Package(), ".")}
	if written, ok := unit.Setting("ts", "tsconfig").(value.String); ok {
		file := path.Join(unit.Package(), strings.TrimPrefix(string(written), ":"))
		if fromRoot, isLabel := strings.CutPrefix(string(written), "//"); isLabel {
			file = path.Join(".", strings.Replace(fromRoot, ":", "/", 1))
		}
		m.configDir = path.Dir(file)
		m.read(unit, file, map[string]bool{})
	}
	options, _ := unit.Setting("ts", "options").(value.Dict)
	if base, _ := options.Get("baseUrl"); base != nil {
		text, _ := base.(value.String)
		m.baseURL = m.resolve(m.configDir, string(text))
	}
	if paths, _ := options.Get("paths"); paths != nil {
		m.paths, m.pathsDir = map[string][]string{}, m.configDir
		entries, _ := paths.(value.Dict)
		for _, entry := range entries {
			list, _ := entry.Value.(value.List)
			m.paths[entry.Key] = list.Texts()
		}
	}
	return m
}

func (m *mappings) read(unit imports.Unit, file string, seen map[string]bool) {
	if seen[file] {
		return
	}
	seen[file] = true
	config := decode[tsconfig](unit.Read(file))
	bases := make([]string, 1)
	if json.Unmarshal(config.Extends, &bases[0]) != nil {
		_ = json.Unmarshal(config.Extends, &bases) // or else there is none
	}
	for _, base := range slices.DeleteFunc(bases, func(base string) bool { return !isRelative(base) }) {
		base = path.Join(path.Dir(file), base)
		if unit.Read(base) == nil {
			base += ".json"
		}
		m.read(unit, base, seen)
	}
	if config.Options.BaseURL != nil {
		m.baseURL = m.resolve(path.Dir(file), *config.Options.BaseURL)
	}
	if config.Options.Paths != nil {
		m.paths, m.pathsDir = config.Options.Paths, path.Dir(file)
	}
}

func (m *mappings) resolve(dir, written string) string {
	if rest, ok := strings.CutPrefix(written, "${configDir}"); ok {
		return path.Join(m.configDir, rest)
	}
	return path.Join(dir, written)
}

// apply returns the paths that a name stands for: those of the pattern with the longest prefix, and that below baseUrl.
func (m *mappings) apply(name string) []string {
	best, longest, middle := name, -1, ""
	if _, isExact := m.paths[name]; !isExact {
		for pattern := range m.paths {
			prefix, suffix, isWild := strings.Cut(pattern, "*")
			rest, hasPrefix := strings.CutPrefix(name, prefix)
			inner, hasSuffix := strings.CutSuffix(rest, suffix)
			if isWild && hasPrefix && hasSuffix && (len(prefix) > longest || len(prefix) == longest && pattern < best) {
				best, longest, middle = pattern, len(prefix), inner
			}
		}
	}
	var mapped []string
	for _, target := range m.paths[best] {
		mapped = append(mapped, m.resolve(cmp.Or(m.baseURL, m.pathsDir), strings.Replace(target, "*", middle, 1)))
	}
	if m.baseURL != "" {
		mapped = append(mapped, path.Join(m.baseURL, name))
	}
	return mapped
}
