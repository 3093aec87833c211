package npm

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

type tsconfigFile struct {
	// Extends is a name, or a list of them.
	Extends         json.RawMessage
	Files, Include  []string
	References      []struct{ Path string }
	CompilerOptions json.RawMessage
}

// Options are those of the compiler that bear on the model.
type Options struct {
	Module, ModuleResolution, Target, Jsx, JsxImportSource string
	ImportHelpers, NoEmit, VerbatimModuleSyntax            bool
	// Types is nil if the compiler takes all that are installed.
	Types []string
}

// A TSConfig is one, with all that it extends. Its paths are the workspace's.
type TSConfig struct {
	Options
	// Files has its own first, and then those that it extends, with the package.json of any member that those are in.
	Files []string
	// Bases are the packages from npm that it extends.
	Bases []string
	// Include holds the patterns of its sources, or is nil for all.
	Include    []string
	References []string
	// Paths holds patterns, which start at BaseURL if there is one, or else at PathsDir.
	Paths             map[string][]string
	BaseURL, PathsDir string
}

// TSConfig reads one.
func (p *Project) TSConfig(file string) *TSConfig {
	c := &TSConfig{}
	p.readInto(c, file)
	return c
}

func (p *Project) readInto(c *TSConfig, file string) {
	var own tsconfigFile
	if slices.Contains(c.Files, file) || !p.Decode(file, decodeJSON(&own)) {
		return
	}
	c.Files = append(c.Files, file)
	dir, bases := path.Dir(file), make([]string, 1)
	if json.Unmarshal(own.Extends, &bases[0]) != nil {
		_ = json.Unmarshal(own.Extends, &bases) // or else there is none
	}
	for _, base := range bases {
		p.readBase(c, dir, base)
	}
	var mappings struct {
		BaseURL *string
		Paths   map[string][]string
	}
	_, _ = json.Unmarshal(own.CompilerOptions, &c.Options), json.Unmarshal(own.CompilerOptions, &mappings) // tsc says what is wrong
	if mappings.BaseURL != nil {
		c.BaseURL = c.Resolve(dir, *mappings.BaseURL)
	}
	if mappings.Paths != nil {
		c.Paths, c.PathsDir = mappings.Paths, dir
	}
	if own.Include != nil || own.Files != nil {
		c.Include = []string{}
	}
	for _, pattern := range append(own.Include, own.Files...) {
		c.Include = append(c.Include, c.Resolve(dir, pattern))
	}
	c.References = nil // which are not inherited
	for _, reference := range own.References {
		name := path.Join(dir, reference.Path)
		if path.Ext(name) != ".json" {
			name = path.Join(name, "tsconfig.json")
		}
		c.References = append(c.References, name)
	}
}

func (p *Project) readBase(c *TSConfig, dir, base string) {
	file := path.Join(dir, base)
	if _, installed, isThere := strings.Cut(base, "node_modules/"); isThere {
		base = installed
	}
	if name := PackageOf(base); name != "" {
		member := p.Member(name)
		if member == nil {
			c.Bases = append(c.Bases, name)
			return
		}
		file = path.Join(member.Dir, strings.TrimPrefix(base, name))
		if exported := p.packageIn(member.Dir).Exports.Resolve("."+strings.TrimPrefix(base, name), nil); exported != nil {
			file = path.Join(member.Dir, exported[0])
		}
		c.Files = append(c.Files, relpath.Join(member.Dir, PackageFile))
	}
	for _, ending := range []string{"", ".json", "/tsconfig.json"} {
		if base != "" && p.Has(file+ending) {
			p.readInto(c, file+ending)
			return
		}
	}
}

// Resolve returns the path that one in a file of some directory stands for. The root is ".".
func (c *TSConfig) Resolve(dir, written string) string {
	if rest, isOfTop := strings.CutPrefix(written, "${configDir}"); isOfTop && c.Files != nil {
		return path.Join(path.Dir(c.Files[0]), rest)
	}
	return path.Join(dir, written)
}

// Covers reports whether the compiler takes any file below a directory, by the fixed starts of its patterns.
func (c *TSConfig) Covers(dir string) bool {
	return c.Include == nil || slices.ContainsFunc(c.Include, func(pattern string) bool {
		start := pattern
		if fixed, _, isPattern := strings.Cut(pattern, "*"); isPattern {
			start = path.Dir(fixed + "x")
		}
		start = manifest.Join(start)
		return relpath.Within(start, dir) || relpath.Within(dir, start)
	})
}

// Applying returns the tsconfig for the sources in a directory: the nearest, or one of its references if it has no sources there itself.
// It returns nil if there is none.
func (p *Project) Applying(dir string) *TSConfig {
	for _, above := range manifest.Upwards(dir) {
		c := p.TSConfig(relpath.Join(above, "tsconfig.json"))
		if c.Files == nil {
			continue
		}
		for i := 0; !c.Covers(dir) && i < len(c.References); i++ {
			other := p.TSConfig(c.References[i])
			if other.Files != nil && other.Covers(dir) && relpath.Within(manifest.Join(path.Dir(other.Files[0])), dir) {
				return other
			}
		}
		return c
	}
	return nil
}

// Implied returns the packages that the compiler needs with no import that names them.
func (c *TSConfig) Implied() []string {
	names := slices.Clone(c.Bases)
	for _, name := range c.Types {
		names = append(names, PackageOf(name))
	}
	if strings.HasPrefix(strings.ToLower(c.Jsx), "react-jsx") {
		names = append(names, PackageOf(cmp.Or(c.JsxImportSource, "react")))
	}
	if c.ImportHelpers {
		names = append(names, "tslib")
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
