package fold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
)

// A dataFinder gives a layer the files that its tests may read, which no build system knows.
// It takes what a command, a macro or a string in the code names, and the other files in a directory of tests.
type dataFinder struct {
	*variant
	layer *layer
	files *index
	// strings are those in the layer's code, and named the directories that its macros name.
	strings, named []string
	// withPaths are the libraries whose macros hold a path, and so depend on where the test starts.
	withPaths []*layer
	// searched tells for each directory from which the strings have been tried, whether any led somewhere.
	searched map[string]bool
	taken    map[string]bool
}

// inScript matches whatever a script may have for a path.
var inScript = regexp.MustCompile(`[\w./-]{2,200}`)

func (v *variant) newDataFinder(l *layer, files *index) *dataFinder {
	f := &dataFinder{variant: v, layer: l, files: files, searched: map[string]bool{}, taken: map[string]bool{}}
	marked := slices.Clone(l.flags.Macros)
	code := slices.Concat(l.sources, l.held)
	for library := range l.below {
		if len(library.sources) > 0 && tree.IsTestDir(library.sources[0]) {
			code = append(code, library.sources...)
		}
		if paths := strs.Where(library.flags.Macros, func(macro string) bool { return strings.Contains(macro, oldbuild.Root) }); len(paths) > 0 {
			marked, f.withPaths = append(marked, paths...), append(f.withPaths, library)
		}
	}
	for _, file := range code {
		f.strings = append(f.strings, cc.Strings(v.preprocessor.Text(file))...)
		if made := v.Generated(file); made != nil {
			for _, value := range made.Values {
				marked = append(marked, value)
			}
		}
	}
	f.strings = strs.Sorted(f.strings)
	f.named = f.takeMarked(marked)
	for _, dir := range strs.Distinct(strs.Where(l.sources, tree.IsTestDir), dirOf) {
		f.takeAll(files.dataIn(dir))
	}
	return f
}

func isCode(file string) bool { return oldbuild.IsSource(file) || isHeader(file) }

// add takes what one test needs, and returns the directory in which it must start.
func (f *dataFinder) add(t *oldbuild.Test) string {
	words := slices.Concat(t.Command, t.Env)
	named := f.takeMarked(words)
	isDirNeeded := f.search(t.Dir) || t.IsInSource
	for _, word := range words {
		_, value, _ := strings.Cut(word, "=")
		isDirNeeded = f.take(path.Join(t.Dir, word)) || value != "" && f.take(path.Join(t.Dir, value)) || isDirNeeded
	}
	for _, name := range slices.Concat(named, f.named) {
		if f.tree.Has(name) {
			isDirNeeded = f.takeForScript(name, t.Dir) || isDirNeeded
		} else {
			f.search(name)
		}
	}
	for _, library := range f.withPaths {
		library.start, isDirNeeded = t.Dir, true
	}
	if isDirNeeded {
		return t.Dir
	}
	return ""
}

// takeMarked takes the paths in some texts, and returns them.
func (f *dataFinder) takeMarked(texts []string) (paths []string) {
	for _, text := range texts {
		oldbuild.MapPaths(text, func(name string) string {
			paths = append(paths, name)
			if !f.take(name) && !isGenerated(name) { // it may be the start of a name, or be followed by other words
				first, _, _ := strings.Cut(name, " ")
				f.takeStart("", first)
			}
			return name
		})
	}
	return paths
}

// search tries each string of the code from a directory, and reports whether any names something there.
func (f *dataFinder) search(dir string) bool {
	isFound, isSearched := f.searched[dir]
	for i := 0; !isSearched && i < len(f.strings); i++ {
		isFound = f.takeStart(dir, f.strings[i]) || isFound
	}
	f.searched[dir] = isFound
	return isFound
}

// dataIn returns the files in a directory of tests that are no code, prose or scripts. A directory with code of its own is left alone.
func (x *index) dataIn(dir string) []string {
	data, isKnown := x.data[dir]
	if isKnown {
		return data
	}
	files := tree.Below(dir, x.tree.FilesIn(dir))
	hasCode := strs.SetOf(strs.Each(strs.Where(files, isCode), tree.TopOf))
	for _, file := range files {
		isData := !isCode(file) && !tree.Prose.MatchString(file) && !slices.Contains(scriptExtensions, path.Ext(file))
		if isData && (tree.TopOf(file) == "" || !hasCode[tree.TopOf(file)]) {
			data = append(data, path.Join(dir, file))
		}
	}
	x.data[dir] = data
	return data
}

var scriptExtensions = []string{".bash", ".cmake", ".js", ".lua", ".pl", ".py", ".rb", ".sh", ".tcl"}

func isScript(file, text string) bool {
	return strings.HasPrefix(text, "#!") || slices.Contains(scriptExtensions, path.Ext(file))
}

// takeForScript takes the scripts beside one, and what it names. It reports whether it names anything from a directory.
func (f *dataFinder) takeForScript(file, dir string) (isFound bool) {
	text := ""
	if !f.searched[file] && !isCode(file) {
		text, f.searched[file] = f.tree.Read(file), true
	}
	if !isScript(file, text) {
		return false
	}
	if tree.IsTestDir(file) {
		f.takeAll(f.files.dataIn(dirOf(file)))
	}
	for _, word := range strs.Sorted(inScript.FindAllString(text, -1)) {
		f.take(path.Join(dirOf(file), word+path.Ext(file))) // as an import names it
		if strings.ContainsAny(word, "./") {
			f.takeStart(dirOf(file), word)
			f.takeStart(dirOf(file), path.Base(word)) // after a variable for the directory
			isFound = f.takeStart(dir, word) || isFound
		}
	}
	return isFound
}

func (f *dataFinder) takeStart(dir, text string) bool { return f.take(f.tree.Named(dir, text)) }

// take takes a file, or all that is no code in a directory below the top. It reports whether there is such.
func (f *dataFinder) take(name string) bool {
	switch {
	case f.tree.Has(name):
		f.takeAll([]string{name})
	case name == "" || name == "." || !f.tree.HasDir(name):
		return false
	case !f.taken[name]:
		f.taken[name] = true
		f.takeAll(strs.Where(f.tree.FilesIn(name), func(file string) bool {
			return !f.files.isCompiled[file] && !isHeader(file) && path.Base(file) != "CMakeLists.txt"
		}))
	}
	return true
}

func (f *dataFinder) takeAll(files []string) {
	for _, file := range files {
		if !f.taken[file] && !slices.Contains(f.Shadowed, file) {
			f.taken[file], f.layer.data = true, append(f.layer.data, file)
		}
	}
}
