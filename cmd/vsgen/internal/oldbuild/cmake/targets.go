package cmake

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

var kinds = map[string]oldbuild.Kind{
	"EXECUTABLE":     oldbuild.Program,
	"MODULE_LIBRARY": oldbuild.Shared,
	"OBJECT_LIBRARY": oldbuild.Objects,
	"SHARED_LIBRARY": oldbuild.Shared,
	"STATIC_LIBRARY": oldbuild.Static,
}

// modules holds the libraries that projects have CMake fetch, and that Bazel's registry has too.
var modules = map[string][]string{
	"Catch2":         {"@catch2//:catch2"},
	"Catch2WithMain": {"@catch2//:catch2", "@catch2//:catch2_main"},
	"gmock":          {"@googletest//:gtest"},
	"gmock_main":     {"@googletest//:gtest", "@googletest//:gtest_main"},
	"gtest":          {"@googletest//:gtest"},
	"gtest_main":     {"@googletest//:gtest", "@googletest//:gtest_main"},
}

func (r *reader) readTargets() error {
	byID, byFile := map[string]*oldbuild.Target{}, map[string]*oldbuild.Target{}
	var foreignDirs []string
	for _, listed := range r.targets {
		kind, isCompiled := kinds[listed.Type]
		if !isCompiled {
			continue
		}
		t := &oldbuild.Target{Name: listed.Name, Kind: kind}
		if dir := r.places.From(r.home, listed.Paths.Source); !oldbuild.IsInPackage(dir) {
			t.Kind, t.Labels, foreignDirs = oldbuild.External, modules[t.Name], append(foreignDirs, path.Dir(dir))
		}
		byID[listed.ID], r.Targets = t, append(r.Targets, t)
		for _, artifact := range listed.Artifacts {
			byFile[oldbuild.Absolute(r.build, artifact.Path)] = t
			t.Place = cmp.Or(t.Place, r.places.Mirrored(r.places.From(r.build, artifact.Path)))
		}
	}
	r.programs = byFile
	for _, listed := range r.targets {
		switch t := byID[listed.ID]; {
		case t == nil:
		case t.Kind == oldbuild.External && t.Labels == nil:
			r.Lose("These targets have their sources outside the package. Add a module that has them, and its labels to deps: %s.", "%s", t.Name)
		case t.Kind != oldbuild.External:
			if err := r.readTarget(listed, t, byID, foreignDirs); err != nil {
				return diag.Errorf(nil, "cannot read the flags of %s in %s: %v", t.Name, r.typed, err).Fix("Mend their quotes in CMakeLists.txt.")
			}
		}
	}
	return nil
}

func (r *reader) readTarget(listed target, t *oldbuild.Target, byID map[string]*oldbuild.Target, foreignDirs []string) error {
	var groups []*oldbuild.Flags
	for _, group := range listed.CompileGroups {
		flags, err := r.flagsOf(group, oldbuild.Absolute(r.build, listed.Paths.Build))
		if err != nil {
			return err
		}
		// The other repository's rule gives those.
		flags.Includes = strs.Where(flags.Includes, func(dir string) bool { return oldbuild.IsInPackage(dir) || !isInAny(foreignDirs, dir) })
		groups = append(groups, flags)
	}
	for _, source := range listed.Sources {
		absolute := oldbuild.Absolute(r.home, source.Path)
		file := r.files.relocated(r.places.Of(absolute))
		switch at := source.CompileGroupIndex; {
		case r.programs[absolute] != nil:
			t.Links = append(t.Links, r.programs[absolute])
		case strings.HasPrefix(path.Base(file), "cmake_pch."):
		case at == nil && oldbuild.IsInPackage(file):
			t.Headers = append(t.Headers, file)
		case at != nil && *at < len(groups):
			r.addSource(t, file, listed.CompileGroups[*at].Language, groups[*at])
		}
	}
	for _, dependency := range listed.Dependencies {
		if other := byID[dependency.ID]; other != nil && other.Kind != oldbuild.Program && t.Kind != oldbuild.Program {
			t.Links = append(t.Links, other)
		}
	}
	return r.readLink(listed, t, groups)
}

func isInAny(dirs []string, file string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return dir != "/" && relpath.Within(dir, file) })
}

func (r *reader) flagsOf(group compileGroup, dir string) (*oldbuild.Flags, error) {
	var words []string
	// Bazel has a default of its own for C++, which is not the compiler's.
	if standard := r.toolchain["CMAKE_CXX_STANDARD_COMPUTED_DEFAULT"]; group.Language == "CXX" && standard != "" {
		words = append(words, "-std=gnu++"+standard)
	}
	for _, define := range group.Defines {
		words = append(words, "-D"+define.Define)
	}
	for _, include := range group.Includes {
		words = append(words, map[bool]string{false: "-I", true: "-isystem"}[include.IsSystem], include.Path)
	}
	for _, part := range group.CompileCommandFragments {
		more, err := oldbuild.Split(part.Fragment)
		if err != nil {
			return nil, err
		}
		words = append(words, more...)
	}
	flags := r.ReadFlags(words, r.places, dir)
	flags.Forced = strs.Where(flags.Forced, func(file string) bool { return !strings.HasPrefix(path.Base(file), "cmake_pch.") })
	for _, precompiled := range group.PrecompileHeaders {
		if name := strings.Trim(precompiled.Header, `<>"`); oldbuild.IsOfMachine(name) {
			flags.Forced = append(flags.Forced, r.places.Of(name))
		} else {
			flags.Options = append(flags.Options, "-include "+oldbuild.Quoted(name))
		}
	}
	flags.Forced, flags.Includes = strs.Each(flags.Forced, r.files.relocated), r.files.withRelocated(flags.Includes)
	return flags, nil
}

func (r *reader) addSource(t *oldbuild.Target, file, language string, flags *oldbuild.Flags) {
	switch {
	case language == "RC": // only Windows has a use for it
		r.Lose("Bazel's rules for C do not compile these files: %s.", "%s", file)
		return
	case !slices.Contains([]string{"ASM", "C", "CXX"}, language) || !oldbuild.IsSource(file):
		r.Lose("Bazel's rules for C do not compile these files: %s.", "%s", file)
	case oldbuild.IsOfMachine(file):
		r.Lose("These sources are outside the package. Run init in a directory above them: %s.", "%s", file)
	case oldbuild.IsInPackage(file) && r.tree.Exists(relpath.Join(r.tree.Package, file)), r.Generated(file) != nil:
		if language == "CXX" && !oldbuild.IsCXX(file) {
			as := *flags
			as.Options = append(slices.Clip(flags.Options), "-x c++")
			flags = &as
		}
		t.Sources = append(t.Sources, oldbuild.Source{Path: file, Flags: flags})
		return
	default:
		r.Lose("These sources are left out, since a command of the build makes them: %s.", "%s", strings.TrimPrefix(file, oldbuild.GeneratedDir+"/"))
	}
	t.IsIncomplete = true
}

var (
	libraryFile = regexp.MustCompile(`^lib(.+?)(\.a|\.so[\d.]*|[\d.]*\.dylib|\.tbd)$`)
	// systemDir is one that the linker searches by itself.
	systemDir = regexp.MustCompile(`^(/usr)?/lib(32|64)?(/[\w-]+-linux-\w+)?$`)
	// ofLayout matches the flags that are about where the old build puts its shared libraries.
	ofLayout = regexp.MustCompile(`^-Wl,(-rpath|-search_paths_first|-headerpad)|^-(shared|fPI[CE]|DNDEBUG|rdynamic)$`)
	// forBoth matches the flags that the linker needs as well as the compiler.
	forBoth = regexp.MustCompile(`^(-pthread|-fsanitize|-fopenmp|-flto|-fprofile|--coverage|-m\d|-stdlib)`)
)

func (r *reader) readLink(listed target, t *oldbuild.Target, groups []*oldbuild.Flags) error {
	var linked []*oldbuild.Target
	for _, part := range listed.Link.CommandFragments {
		words, err := oldbuild.Split(part.Fragment)
		if err != nil {
			return err
		}
		for i, word := range words {
			absolute := oldbuild.Absolute(oldbuild.Absolute(r.build, listed.Paths.Build), word)
			isForCompiler := slices.ContainsFunc(groups, func(f *oldbuild.Flags) bool { return slices.Contains(f.Options, word) })
			switch other := r.libraryAt(absolute, oldbuild.Absolute(r.build, word)); {
			case other != nil:
				linked = append(linked, other)
			case ofLayout.MatchString(word), strings.HasPrefix(word, "-D"), isForCompiler && !forBoth.MatchString(word):
			case i > 0 && words[i-1] == "-framework":
				t.LinkOptions[len(t.LinkOptions)-1] += " " + word
			case !strings.HasPrefix(word, "-") && part.Role == "libraries":
				r.addLibrary(t, r.places.Of(absolute))
			case strings.Contains(word, "/") || !strings.HasPrefix(word, "-"):
				r.Lose("These flags for the linker name a path, and are left out: %s.", "%s", word)
			case t.Kind == oldbuild.Program || part.Role != "flags" || forBoth.MatchString(word):
				t.LinkOptions = append(t.LinkOptions, oldbuild.Quoted(word))
			}
		}
	}
	linkCirclesWhole(linked)
	t.Links, t.LinkOptions = once.Each(append(t.Links, linked...)), once.Each(t.LinkOptions)
	return nil
}

// libraryAt returns the target that makes a file. Generators differ in where the path on a link line starts.
func (r *reader) libraryAt(paths ...string) *oldbuild.Target {
	for _, name := range paths {
		for ; strings.Contains(path.Base(name), "."); name = strings.TrimSuffix(name, path.Ext(name)) { // less a version
			if t := r.programs[name]; t != nil {
				return t
			}
		}
	}
	return nil
}

// addLibrary adds one that the build does not make.
func (r *reader) addLibrary(t *oldbuild.Target, file string) {
	name := libraryFile.FindStringSubmatch(path.Base(file))
	switch {
	case oldbuild.IsInPackage(file):
		t.Prebuilt = append(t.Prebuilt, file)
	case name == nil || !oldbuild.IsOfMachine(file):
		r.Lose("These libraries are left out: %s.", "%s", file)
	case systemDir.MatchString(path.Dir(file)):
		t.LinkOptions = append(t.LinkOptions, "-l"+name[1])
		r.Lose("These libraries must be installed wherever Bazel runs. A module from its registry would not need that: %s.", "-l%s", name[1])
	default:
		t.LinkOptions = append(t.LinkOptions, "-l"+name[1])
		r.Lose("The linker may not find these by their names. Add a module that has them, or pass --linkopt=-LDIR: %s.", "%s", file)
	}
}

// linkCirclesWhole finds the static libraries that need each other, which CMake repeats on a link line. Bazel names each once.
func linkCirclesWhole(linked []*oldbuild.Target) {
	for i, t := range linked {
		again := slices.Index(linked[i+1:], t)
		circle := linked[i : i+1+again]
		if again > 0 && len(linked) >= i+2*len(circle) && slices.Equal(circle, linked[i+len(circle):i+2*len(circle)]) {
			for _, member := range circle {
				member.IsWhole = member.Kind == oldbuild.Static
			}
		}
	}
}
