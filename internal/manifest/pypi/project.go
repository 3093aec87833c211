// Package pypi reads what a Python project states about itself, whichever tool it is written for.
package pypi

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// The names of a project's manifest, and of the file that locks versions for Bazel.
const (
	ProjectFile = "pyproject.toml"
	LockFile    = "requirements_lock.txt"
)

// A Project is the one at or above a directory.
type Project struct {
	*manifest.Reader
	// Dir is that of its manifest.
	Dir                           string
	Name, Version, RequiresPython string
	// VersionFile is one that its build writes, from Dir.
	VersionFile string
	// EntryPoints are of the form GROUP:NAME=OBJECT.
	EntryPoints []string
	// Patterns are those for its members, if it is the root of a workspace.
	Patterns []string
	// Requirements has its own first, and then the groups and requirement files of the directories above.
	Requirements []Requirement
	// isLocal holds the distributions that are in the workspace, and must never come from a registry.
	isLocal map[string]bool
	// locked is nil if there is no lock file. It is true for what that has on every system.
	locked  map[string]bool
	modules map[string]string
}

// A pyproject has the parts of that file which are read. What a tool lets be of several types is any.
type pyproject struct {
	Project struct {
		Name, Version  string
		RequiresPython string `toml:"requires-python"`
		Dependencies   []string
		Optional       map[string][]string `toml:"optional-dependencies"`
		Scripts        map[string]string
		EntryPoints    map[string]map[string]string `toml:"entry-points"`
	}
	Groups map[string][]any `toml:"dependency-groups"`
	Tool   struct {
		Poetry struct {
			Name, Version string
			Dependencies  map[string]any
			Dev           map[string]any `toml:"dev-dependencies"`
			Group         map[string]struct{ Dependencies map[string]any }
		}
		PDM struct {
			Dev map[string][]string `toml:"dev-dependencies"`
		}
		UV struct {
			Dev       []string `toml:"dev-dependencies"`
			Sources   map[string]any
			Workspace struct{ Members, Exclude []string }
		}
		Hatch struct {
			Envs map[string]struct {
				Dependencies []string
				Extra        []string `toml:"extra-dependencies"`
			}
			Build struct{ Hooks struct{ VCS versionFile } }
		}
		SCM versionFile `toml:"setuptools_scm"`
	}
}

type versionFile struct {
	Dashed  string `toml:"version-file"`
	Plain   string `toml:"version_file"`
	WriteTo string `toml:"write_to"`
}

// NameIn returns the name in the text of a pyproject.toml, or "".
func NameIn(data []byte) string {
	var file pyproject
	if manifest.Check(data) == nil {
		_ = toml.Unmarshal(data, &file) // whoever reads the rest will say what is wrong
	}
	return cmp.Or(file.Project.Name, file.Tool.Poetry.Name)
}

// Open reads the project of a directory.
func Open(disk manifest.Disk, dir string) *Project {
	p := &Project{Reader: &manifest.Reader{Disk: disk}, Dir: dir, isLocal: map[string]bool{}}
	isFound := false
	for _, above := range manifest.Upwards(dir) {
		has := func(name string) bool { return p.Has(relpath.Join(above, name)) }
		isOwn := !isFound && slices.ContainsFunc([]string{ProjectFile, "setup.cfg", "setup.py", "Pipfile"}, has)
		if isOwn {
			p.Dir, isFound = above, true
			p.readLegacy(above)
		}
		p.readPyproject(above, isOwn)
		p.readRequirementFiles(above)
		p.readLock(above)
	}
	p.isLocal[Canonical(p.Name)] = true
	return p
}

func (p *Project) readPyproject(dir string, isOwn bool) {
	var file pyproject
	name := relpath.Join(dir, ProjectFile)
	if !p.Decode(name, func(data []byte) error { return toml.Unmarshal(data, &file) }) {
		return
	}
	tool, patterns := file.Tool, file.Tool.UV.Workspace.Members
	for _, pattern := range tool.UV.Workspace.Exclude {
		patterns = append(patterns, "!"+pattern)
	}
	for _, member := range p.Members(dir, patterns, ProjectFile) {
		p.isLocal[Canonical(NameIn(p.Read(relpath.Join(member, ProjectFile))))] = true
	}
	p.isLocal[Canonical(file.Project.Name)] = true
	for name, source := range tool.UV.Sources {
		p.noteSource(name, source)
	}
	if isOwn {
		p.readOwn(name, &file)
		p.Patterns = patterns
	}
	for _, group := range slices.Sorted(maps.Keys(file.Groups)) {
		p.addGroup(Requirement{Group: group, File: name, Flag: "--group " + name + ":" + group}, file.Groups, group, nil)
	}
	piped := Requirement{File: name, IsPiped: true}
	in := func(group string) Requirement { piped.Group = group; return piped }
	p.add(in("dev"), tool.UV.Dev...)
	p.addTable(in("dev"), tool.Poetry.Dev)
	for _, group := range slices.Sorted(maps.Keys(tool.Poetry.Group)) {
		p.addTable(in(group), tool.Poetry.Group[group].Dependencies)
	}
	for _, group := range slices.Sorted(maps.Keys(tool.PDM.Dev)) {
		p.add(in(group), tool.PDM.Dev[group]...)
	}
	for _, env := range slices.Sorted(maps.Keys(tool.Hatch.Envs)) {
		p.add(in(env), slices.Concat(tool.Hatch.Envs[env].Dependencies, tool.Hatch.Envs[env].Extra)...)
	}
}

func (p *Project) readOwn(name string, file *pyproject) {
	project, tool := file.Project, file.Tool
	p.Name, p.Version = cmp.Or(project.Name, tool.Poetry.Name, p.Name), cmp.Or(project.Version, tool.Poetry.Version, p.Version)
	python, _ := tool.Poetry.Dependencies["python"].(string)
	p.RequiresPython = cmp.Or(project.RequiresPython, fromPoetry(python), p.RequiresPython)
	for _, written := range []versionFile{tool.Hatch.Build.Hooks.VCS, tool.SCM} {
		p.VersionFile = cmp.Or(p.VersionFile, written.Dashed, written.Plain, written.WriteTo)
	}
	groups := map[string]map[string]string{"console_scripts": project.Scripts}
	maps.Copy(groups, project.EntryPoints)
	for group, entries := range groups {
		for entry, object := range entries {
			p.EntryPoints = append(p.EntryPoints, group+":"+entry+"="+object)
		}
	}
	slices.Sort(p.EntryPoints)
	p.add(Requirement{File: name}, project.Dependencies...)
	for _, extra := range slices.Sorted(maps.Keys(project.Optional)) {
		p.add(Requirement{Group: extra, File: name, Flag: "--extra " + extra}, project.Optional[extra]...)
	}
	p.addTable(Requirement{File: name, IsPiped: true}, tool.Poetry.Dependencies)
}

// addGroup adds one of dependency-groups, with those that it includes.
func (p *Project) addGroup(like Requirement, groups map[string][]any, group string, within []string) {
	if slices.Contains(within, group) {
		return
	}
	for _, item := range groups[group] {
		table, _ := item.(map[string]any)
		other, _ := table["include-group"].(string)
		text, _ := item.(string)
		p.add(like, text)
		p.addGroup(like, groups, other, append(within, group))
	}
}

// noteSource is for a table that says where a distribution comes from.
func (p *Project) noteSource(name string, source any) {
	if table, isTable := source.(map[string]any); isTable && (table["workspace"] == true || table["path"] != nil) {
		p.isLocal[Canonical(name)] = true
	}
}

// addTable adds the requirements of Poetry or Pipenv: for each name, its versions or a table with those.
func (p *Project) addTable(like Requirement, table map[string]any) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		p.noteSource(name, table[name])
		versions, _ := table[name].(string)
		details, _ := table[name].(map[string]any)
		text, each := name, like
		if extras, hasExtras := details["extras"].([]any); hasExtras {
			text += strings.ReplaceAll(fmt.Sprint(extras), " ", ",")
		}
		if written, hasVersions := details["version"].(string); hasVersions {
			versions = written
		}
		text += fromPoetry(versions)
		if markers, hasMarkers := details["markers"].(string); hasMarkers {
			text += "; " + markers
		}
		if details["optional"] == true {
			each.Group = "optional"
		}
		if name != "python" {
			p.add(each, text)
		}
	}
}

var loose = regexp.MustCompile(`^([\^~])\s*((?:0\.)*)(\d+)(?:\.(\d+))?[\w.]*$`)

// fromPoetry returns Poetry's versions as pip takes them.
func fromPoetry(versions string) string {
	found := loose.FindStringSubmatch(versions)
	switch {
	case versions == "" || versions == "*" || strings.Contains(versions, "|"):
		return ""
	case versions[0] >= '0' && versions[0] <= '9':
		return "==" + versions
	case found == nil:
		return versions
	}
	least, fixed := strings.TrimSpace(versions[1:]), found[2]+found[3]
	if found[1] == "~" && found[2] == "" && found[4] != "" {
		fixed += "." + found[4]
	}
	return ">=" + least + ",==" + fixed + ".*"
}
