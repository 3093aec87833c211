// Package compdb reads a compile_commands.json.
//
// That tells the files and their flags, but nothing of linking or of tests. So a file with a
// main is taken for a program, which is linked with each library that it may use, and is a test if its name says so.
package compdb

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

// FileName is the usual one.
const FileName = "compile_commands.json"

type entry struct {
	Directory, File, Output, Command string
	Arguments                        []string
}

// A compilation is an entry that has been read.
type compilation struct {
	oldbuild.Source
	output string
	isPIC  bool
}

type reader struct {
	*oldbuild.Build
	tree   tree.Tree
	places *oldbuild.Places
	// buildDir is the directory of the file.
	buildDir string
	// flags holds one value for all entries that have the same.
	flags map[string]*oldbuild.Flags
}

// Read returns the build that a file describes. typed is what the user has called it, and pkg is the package's directory.
func Read(typed, name, pkg string, t tree.Tree) (*oldbuild.Build, error) {
	entries, err := decode(typed, name)
	if err != nil {
		return nil, err
	}
	dir := filepath.ToSlash(filepath.Dir(name))
	pkg, dir = spelling(pkg, dir, entries), spelling(dir, dir, entries)
	r := &reader{tree: t, places: oldbuild.NewPlaces(pkg, pkg, dir), buildDir: dir, flags: map[string]*oldbuild.Flags{}}
	r.Build = &oldbuild.Build{Tool: FileName, Dir: r.places.BuildDir(), Generated: r.generated}
	var all []compilation
	for i, e := range entries {
		c, err := r.read(e)
		if err != nil {
			return nil, diag.Errorf(nil, "%s: entry %d, for %s: %v", typed, i+1, e.File, err).Fix("Have the build write the file again.")
		}
		if c != nil {
			all = append(all, *c)
		}
	}
	if len(all) == 0 {
		return nil, diag.Errorf(nil, "%s compiles no C or C++ file of this package, so it is that of another project", typed).
			Fix("Run init at the top of that, or have this one's build write the file.")
	}
	r.Mode = modeOf(all)
	r.addTargets(all)
	r.Lose("%s tells nothing of linking or of tests, so those are guessed. Add any library of the system to linkopts.", FileName)
	r.Tidy()
	return r.Build, nil
}

func decode(typed, name string) (entries []entry, err error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, diag.Errorf(nil, "cannot read %s: %v", typed, disk.Cause(err)).Fix("Name a build directory of CMake's, or a %s.", FileName)
	}
	data = []byte(strings.TrimPrefix(string(data), "\uFEFF"))
	err = json.Unmarshal(data, &entries)
	if err == nil {
		return entries, nil
	}
	why := "it is no list of entries"
	if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
		why = fmt.Sprintf("line %d: %v", 1+strings.Count(string(data[:syntax.Offset]), "\n"), err)
	}
	return nil, diag.Errorf(nil, "%s is no %s: %s", typed, FileName, why).Fix("Name a build directory of CMake's, or such a file.")
}

// spelling returns the path by which the entries know a directory, which may lead through other links than ours.
func spelling(dir, base string, entries []entry) string {
	wanted, err := os.Stat(dir)
	for _, e := range entries[:min(len(entries), 10)] {
		start := oldbuild.Absolute(base, e.Directory)
		for _, name := range []string{start, oldbuild.Absolute(start, e.File)} {
			for ; err == nil && name != path.Dir(name); name = path.Dir(name) {
				if found, err := os.Stat(name); err == nil && os.SameFile(found, wanted) {
					return name
				}
			}
		}
	}
	return dir
}

// read returns nil for a file that cannot be carried over.
func (r *reader) read(e entry) (*compilation, error) {
	dir := oldbuild.Absolute(r.buildDir, e.Directory)
	words, err := wordsOf(e, dir)
	if err != nil {
		return nil, err
	}
	file := r.places.From(dir, e.File)
	switch {
	case !oldbuild.IsSource(file):
		r.Lose("Bazel's rules for C do not compile these files: %s.", "%s", file)
		return nil, nil
	case oldbuild.IsOfMachine(file):
		r.Lose("These sources are outside the package. Run init in a directory above them: %s.", "%s", file)
		return nil, nil
	case !r.tree.Exists(relpath.Join(r.tree.Package, file)) && r.generated(file) == nil:
		r.Lose("These sources are left out, since they do not exist: %s.", "%s", strings.TrimPrefix(file, oldbuild.GeneratedDir+"/"))
		return nil, nil
	}
	c := &compilation{output: e.Output, isPIC: slices.Contains(words, "-fPIC")}
	if at := slices.Index(words, "-o"); c.output == "" && at >= 0 && at+1 < len(words) {
		c.output = words[at+1]
	}
	flags := r.ReadFlags(words, r.places, dir)
	// Meson gives each target a directory on the path, for what it may generate.
	flags.Includes = slices.DeleteFunc(flags.Includes, func(dir string) bool {
		return relpath.Within(oldbuild.GeneratedDir, dir) && strings.HasSuffix(dir, ".p") && !r.holdsHeaders(dir)
	})
	key := fmt.Sprintf("%q", *flags)
	if r.flags[key] == nil {
		r.flags[key] = flags
	}
	c.Source = oldbuild.Source{Path: file, Flags: r.flags[key]}
	return c, nil
}

func wordsOf(e entry, dir string) (words []string, err error) {
	words = e.Arguments
	if words == nil {
		words, err = oldbuild.Split(e.Command)
	}
	switch {
	case err != nil:
		return nil, errors.New("its command has a quote that is not closed")
	case len(words) == 0 || e.File == "":
		return nil, errors.New(`it needs a "file", and "arguments" or a "command"`)
	}
	return withResponses(words, dir, nil)
}

// withResponses puts the words of each file that is named as @FILE in its place. within holds the files that are being read.
func withResponses(words []string, dir string, within []string) ([]string, error) {
	var all []string
	for _, word := range words {
		name, isResponse := strings.CutPrefix(word, "@")
		if !isResponse {
			all = append(all, word)
			continue
		}
		name = oldbuild.Absolute(dir, name)
		const deepest = 8
		if slices.Contains(within, name) || len(within) > deepest {
			return nil, fmt.Errorf("the response file %s leads back to itself, or too deep", word)
		}
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, fmt.Errorf("cannot read the response file %s: %w", word, disk.Cause(err))
		}
		more, err := oldbuild.Split(string(data))
		if err == nil {
			more, err = withResponses(more, dir, append(within, name))
		}
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// inBuild returns the absolute path of one below [oldbuild.GeneratedDir], or "".
func (r *reader) inBuild(file string) string {
	if below, isGenerated := relpath.Below(oldbuild.GeneratedDir, file); isGenerated {
		return path.Join(r.buildDir, below)
	}
	return ""
}

func (r *reader) holdsHeaders(dir string) bool {
	entries, _ := os.ReadDir(r.inBuild(dir)) // one that is missing holds none
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(path.Ext(e.Name()), ".h") })
}

// generated knows no templates.
func (r *reader) generated(file string) *oldbuild.Generated {
	name := r.inBuild(file)
	if name == "" {
		return nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil
	}
	return &oldbuild.Generated{Text: string(data), CopyOnly: true}
}

// modeOf goes by the flags of most files.
func modeOf(all []compilation) string {
	counts := map[string]int{}
	for _, c := range all {
		isOptimized := slices.ContainsFunc(c.Options, func(option string) bool { return strings.HasPrefix(option, "-O") && option != "-O0" })
		if isOptimized && slices.Contains(c.Macros, "NDEBUG") {
			counts["opt"]++
		} else if !isOptimized && slices.Contains(c.Options, "-g") {
			counts["dbg"]++
		}
	}
	for mode, count := range counts {
		if 2*count > len(all) {
			return mode
		}
	}
	return ""
}
