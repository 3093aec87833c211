package pypi

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// An ini holds the lines of each key in each section.
type ini map[string]map[string][]string

var iniKey = regexp.MustCompile(`^([\w.-]+)\s*[=:]\s*(.*)`)

func (p *Project) readINI(file string) ini {
	all := ini{}
	p.Decode(file, func(data []byte) error {
		section, key := "", ""
		for line := range strings.Lines(string(data)) {
			trimmed := strings.TrimSpace(line)
			if found := iniKey.FindStringSubmatch(line); found != nil {
				key, trimmed = found[1], strings.TrimSpace(found[2])
			} else if strings.HasPrefix(line, "[") {
				section, key = strings.Trim(trimmed, "[]"), ""
				all[section] = map[string][]string{}
			}
			if key != "" && trimmed != "" && trimmed[0] != '#' && all[section] != nil {
				all[section][key] = append(all[section][key], trimmed)
			}
		}
		return nil
	})
	return all
}

func (i ini) text(section, key string) string { return strings.Join(i[section][key], " ") }

var (
	// setupList matches an argument of setup() that is a literal list, and inSetup one that is a string.
	setupList = regexp.MustCompile(`(?:(install_requires|tests_require)\s*=|["'](\w+)["']\s*:)\s*\[((?:[^\[\]]|\[[^\]]*\])*)\]`)
	inSetup   = regexp.MustCompile(`\b(name|version|python_requires)\s*=\s*["']([^"']+)["']\s*,`)
	quoted    = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	ofFactor  = regexp.MustCompile(`^[\w,!{}.-]+:\s`)
)

// readLegacy reads the files of setuptools, tox and Pipenv. Of a setup.py it takes only what is written out.
func (p *Project) readLegacy(dir string) {
	in := func(name, group string) Requirement {
		return Requirement{Group: group, File: relpath.Join(dir, name), IsPiped: true}
	}
	cfg := p.readINI(relpath.Join(dir, "setup.cfg"))
	stated := map[string]string{}
	p.add(in("setup.cfg", ""), cfg["options"]["install_requires"]...)
	for _, extra := range slices.Sorted(maps.Keys(cfg["options.extras_require"])) {
		p.add(in("setup.cfg", extra), cfg["options.extras_require"][extra]...)
	}
	p.Decode(relpath.Join(dir, "setup.py"), func(data []byte) error {
		for _, found := range inSetup.FindAllStringSubmatch(string(data), -1) {
			stated[found[1]] = cmp.Or(stated[found[1]], found[2])
		}
		_, extras, _ := strings.Cut(string(data), "extras_require")
		extras, _, _ = strings.Cut(extras, "}")
		for _, list := range setupList.FindAllStringSubmatch(string(data), -1) {
			group := map[string]string{"": list[2], "tests_require": "test"}[list[1]]
			for _, item := range quoted.FindAllStringSubmatch(list[3], -1) {
				if list[1] != "" || strings.Contains(extras, list[0]) {
					p.add(in("setup.py", group), item[1]+item[2])
				}
			}
		}
		return nil
	})
	p.Name = cmp.Or(cfg.text("metadata", "name"), stated["name"])
	p.RequiresPython = cmp.Or(cfg.text("options", "python_requires"), stated["python_requires"])
	if p.Version = cmp.Or(cfg.text("metadata", "version"), stated["version"]); strings.Contains(p.Version, ":") { // as in "attr: a.b"
		p.Version = ""
	}
	for _, line := range p.readINI(relpath.Join(dir, "tox.ini"))["testenv"]["deps"] {
		if found := included.FindStringSubmatch(strings.Replace(line, "{toxinidir}/", "", 1)); found != nil {
			p.readRequirements(Requirement{Group: "test", File: manifest.Join(dir, found[1])}, manifest.Join(dir, found[1]), nil)
		} else if !ofFactor.MatchString(line) {
			p.add(in("tox.ini", "test"), line)
		}
	}
	var pipfile struct {
		Packages map[string]any
		Dev      map[string]any `toml:"dev-packages"`
	}
	p.Decode(relpath.Join(dir, "Pipfile"), func(data []byte) error { return toml.Unmarshal(data, &pipfile) })
	p.addTable(in("Pipfile", ""), pipfile.Packages)
	p.addTable(in("Pipfile", "dev"), pipfile.Dev)
}

// pytestFiles are in the order in which pytest tries them, each with its section.
var pytestFiles = [][2]string{
	{"pytest.ini", "pytest"}, {".pytest.ini", "pytest"}, {ProjectFile}, {"tox.ini", "pytest"}, {"setup.cfg", "tool:pytest"},
}

// A Pytest is that tool's configuration.
type Pytest struct {
	// File is "" if there is none.
	File string
	// Paths are where it looks for tests, from File. Patterns are those for their names, and Options what it always gets.
	Paths, Patterns []string
	Options         string
}

// Pytest returns the configuration that pytest finds from a directory.
func (p *Project) Pytest(dir string) Pytest {
	for _, above := range manifest.Upwards(dir) {
		for _, c := range pytestFiles {
			file := relpath.Join(above, c[0])
			settings := p.readINI
			if c[0] == ProjectFile {
				settings = p.pytestInTOML
			}
			if all := settings(file); all[c[1]] != nil {
				return Pytest{
					file,
					strings.Fields(all.text(c[1], "testpaths")),
					strings.Fields(all.text(c[1], "python_files")),
					all.text(c[1], "addopts"),
				}
			}
		}
	}
	return Pytest{}
}

// pytestInTOML returns the settings as the section "".
func (p *Project) pytestInTOML(file string) ini {
	var parsed struct {
		Tool struct{ Pytest map[string]any }
	}
	p.Decode(file, func(data []byte) error { return toml.Unmarshal(data, &parsed) })
	table := parsed.Tool.Pytest
	if table == nil {
		return nil
	} else if older, isOlder := table["ini_options"].(map[string]any); isOlder {
		table = older
	}
	settings := map[string][]string{}
	for key, v := range table {
		items, _ := v.([]any)
		for _, item := range append(items, v) {
			if text, isText := item.(string); isText {
				settings[key] = append(settings[key], text)
			}
		}
	}
	return ini{"": settings}
}
