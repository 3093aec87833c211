package cmake

import (
	"encoding/json"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

type preset struct {
	Name, BinaryDir string
	Hidden          bool
	// Inherits is a name, or a list of them.
	Inherits json.RawMessage
}

// Commands returns those by which init would read a project's build, with its presets. It returns none if that is not CMake's.
func Commands(t tree.Tree) []string {
	if t.Read("CMakeLists.txt") == "" {
		return nil
	}
	source, operand := "", ""
	if t.Package != "" {
		source, operand = " -S "+oldbuild.Quoted(t.Package), " "+oldbuild.Quoted(t.Package)
	}
	var commands []string
	from := ""
	for _, name := range []string{"CMakePresets.json", "CMakeUserPresets.json"} {
		var file struct{ ConfigurePresets []preset }
		_ = json.Unmarshal([]byte(t.Read(name)), &file) // CMake will say what is wrong with it
		for _, p := range file.ConfigurePresets {
			if p.Hidden || p.Name == "" {
				continue
			}
			command := "cmake" + source + " --preset " + oldbuild.Quoted(p.Name)
			dir := strings.NewReplacer("${sourceDir}/", "", "${presetName}", p.Name).Replace(p.binaryDir(file.ConfigurePresets))
			if dir == "" || strings.Contains(dir, "$") {
				dir = path.Join("build", p.Name)
				command += " -B " + oldbuild.Quoted(relpath.Join(t.Package, dir))
			}
			commands, from = append(commands, command), from+" -from "+oldbuild.Quoted(oldbuild.Absolute(t.Package, dir))
		}
	}
	if commands == nil {
		commands, from = []string{"cmake" + source + " -B build/default"}, " -from build/default"
	}
	return append(commands, "vsgen init -setup"+from+operand)
}

// binaryDir looks among the others for what a preset inherits. Each is looked at only once on a way, so a circle ends.
func (p preset) binaryDir(all []preset) string {
	var parents []string
	if json.Unmarshal(p.Inherits, &parents) != nil {
		parents = []string{strings.Trim(string(p.Inherits), `"`)}
	}
	others := slices.DeleteFunc(slices.Clone(all), func(other preset) bool { return other.Name == p.Name })
	for _, name := range parents {
		if i := slices.IndexFunc(others, func(other preset) bool { return other.Name == name }); i >= 0 && p.BinaryDir == "" {
			p.BinaryDir = others[i].binaryDir(others)
		}
	}
	return p.BinaryDir
}
