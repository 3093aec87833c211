package cmake

import (
	"os"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// generated is the files that were written while the build was configured.
type generated struct {
	r *reader
	// configured holds the call of configure_file for each of its outputs, with absolute paths as its first two arguments.
	configured map[string]call
	// byCommand holds the names of what custom commands make, which may be there if the directory is built.
	byCommand map[string]bool
	// namesakes holds the package's files by their names.
	namesakes map[string][]string
	found     map[string]*oldbuild.Generated
}

func (r *reader) readGenerated() *generated {
	g := &generated{r, map[string]call{}, map[string]bool{}, map[string][]string{}, map[string]*oldbuild.Generated{}}
	for _, dir := range r.configuration.Directories {
		r.places.AddMirror(oldbuild.Absolute(r.build, dir.Build), oldbuild.Absolute(r.home, dir.Source))
	}
	for _, c := range r.calls {
		g.addCopies(c)
		switch {
		case c.Command == "configure_file" && len(c.Args) > 1:
			g.addConfigured(c)
		case c.Command == "add_custom_command" || c.Command == "add_custom_target":
			g.addOutputs(c)
		}
	}
	for _, file := range r.tree.Files {
		if r.Build.Dir == "" || !relpath.Within(r.Build.Dir, file) {
			g.namesakes[path.Base(file)] = append(g.namesakes[path.Base(file)], file)
		}
	}
	return g
}

// addCopies finds the data that is copied to another place than its own. Tests that look for it there then start beside the original.
func (g *generated) addCopies(c call) {
	r := g.r
	source, build := path.Dir(c.File), r.build
	for _, dir := range r.configuration.Directories {
		if oldbuild.Absolute(r.home, dir.Source) == source {
			build = oldbuild.Absolute(r.build, dir.Build)
		}
	}
	args := strings.Split(strings.Join(c.Args, ";"), ";")
	from, to := "", ""
	if at := slices.Index(args, "DESTINATION"); c.Command == "file" && at > 1 && at+1 < len(args) {
		from, to = oldbuild.Absolute(source, args[1]), oldbuild.Absolute(build, args[at+1])
		if !strings.HasSuffix(args[1], "/") { // or it stands for what the directory holds
			to = path.Join(to, path.Base(from))
		}
	} else if at := slices.Index(args, "copy_directory"); at >= 0 && at+2 < len(args) {
		from, to = oldbuild.Absolute(source, args[at+1]), oldbuild.Absolute(build, args[at+2])
	}
	if from == "" || strings.HasPrefix(path.Ext(from), ".h") || path.Base(from) == "include" {
		return
	}
	r.places.AddMirror(to, from)
	if path.Base(from) == path.Base(to) {
		r.places.AddMirror(path.Dir(to), path.Dir(from))
	}
}

// addConfigured finds the directory from which a call was made. A trace tells only the file that it stands in.
func (g *generated) addConfigured(c call) {
	r := g.r
	template, out := "", ""
	for _, dir := range r.configuration.Directories {
		source := oldbuild.Absolute(r.home, dir.Source)
		from, to := oldbuild.Absolute(source, c.Args[0]), oldbuild.Absolute(oldbuild.Absolute(r.build, dir.Build), c.Args[1])
		if info, err := os.Stat(to); err == nil && info.IsDir() {
			to = path.Join(to, path.Base(from))
		}
		if (out == "" || source == path.Dir(c.File)) && exists(from) && exists(to) {
			template, out = from, to
		}
	}
	file := r.places.Of(out)
	if out == "" || oldbuild.IsOfMachine(file) {
		return
	}
	if oldbuild.IsInPackage(file) {
		r.Shadowed, file = append(r.Shadowed, file), path.Join(oldbuild.GeneratedDir, file)
	}
	c.Args = append([]string{template, out}, c.Args[2:]...)
	g.configured[file] = c
}

func (g *generated) addOutputs(c call) {
	isOutput := false
	for _, word := range strings.Split(strings.Join(c.Args, ";"), ";") {
		if word == strings.ToUpper(word) && !strings.Contains(word, ".") { // a keyword
			isOutput = word == "OUTPUT" || word == "BYPRODUCTS"
		} else if isOutput {
			g.byCommand[path.Base(word)] = true
		}
	}
}

// relocated returns where the model has a file. One that was made among the sources is now made with the others.
func (g *generated) relocated(file string) string {
	if slices.Contains(g.r.Shadowed, file) {
		return path.Join(oldbuild.GeneratedDir, file)
	}
	return file
}

// withRelocated returns an include path on which such files are still found.
func (g *generated) withRelocated(dirs []string) []string {
	all := slices.Clone(dirs)
	for _, file := range g.r.Shadowed {
		if !strings.HasPrefix(path.Ext(file), ".h") {
			continue
		}
		beside, _ := relpath.Split(file)
		for _, dir := range append(slices.Clip(dirs), beside) {
			if relpath.Within(dir, file) {
				all = append(all, path.Join(oldbuild.GeneratedDir, dir))
			}
		}
	}
	return once.Each(all)
}

func (g *generated) at(file string) *oldbuild.Generated {
	below, isGenerated := relpath.Below(oldbuild.GeneratedDir, file)
	if !isGenerated {
		return nil
	}
	made, isKnown := g.found[file]
	if !isKnown {
		made = g.read(file, path.Join(g.r.build, below))
		g.found[file] = made
	}
	return made
}

func (g *generated) read(file, absolute string) *oldbuild.Generated {
	r := g.r
	c, isConfigured := g.configured[file]
	if isConfigured {
		absolute = c.Args[1]
	} else if g.byCommand[path.Base(file)] || r.build == r.home {
		return nil
	}
	data, err := os.ReadFile(absolute)
	if err != nil {
		return nil
	}
	made := &oldbuild.Generated{Text: string(data)}
	candidates := g.namesakes[path.Base(file)]
	if isConfigured && oldbuild.IsInPackage(r.places.Of(c.Args[0])) {
		made.Template, made.AtOnly = r.places.Of(c.Args[0]), slices.Contains(c.Args[2:], "@ONLY")
		template, _ := os.ReadFile(c.Args[0]) // if it is gone, it does not match
		if !slices.Contains(c.Args[2:], "COPYONLY") && solve(made, string(template), r.places.InText) {
			return made
		}
		candidates = append([]string{made.Template}, candidates...)
	}
	made = &oldbuild.Generated{Text: string(data), CopyOnly: true}
	for _, candidate := range candidates {
		if original, err := os.ReadFile(path.Join(r.pkg, candidate)); err == nil && string(original) == made.Text {
			made.Template = candidate
			break
		}
	}
	return made
}
