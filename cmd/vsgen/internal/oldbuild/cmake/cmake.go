// Package cmake reads a configured build directory.
//
// It parses none of the project's CMake code. It has CMake configure the directory once more, with a query for
// the File API, which gives the targets, and with a trace, which gives the calls that the File API leaves out.
package cmake

import (
	"cmp"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/model/diag"
)

// CacheFile is the one by which a build directory is known.
const CacheFile = "CMakeCache.txt"

// A Dir is a build directory of the project.
type Dir struct {
	// typed is what the user has called it. The others are absolute, and as CMake spells them.
	typed, pkg, home, build string
	program                 string
	cache                   map[string]string
	options                 map[string]string
}

// Open checks that a directory is a build of the project in a package, and that there is a CMake to ask.
func Open(typed, dir, pkg string) (*Dir, error) {
	d := &Dir{typed: typed}
	text, err := os.ReadFile(filepath.Join(dir, CacheFile))
	if err != nil {
		return nil, diag.Errorf(nil, "%s is no build directory: it has no %s", typed, CacheFile).
			Fix(`Configure one first, as in "cmake -B build", or name a compile_commands.json.`)
	}
	d.readCache(string(text))
	d.home, d.build = d.cache["CMAKE_HOME_DIRECTORY"], d.cache["CMAKE_CACHEFILE_DIR"]
	if d.home == "" || !isSame(d.build, dir) {
		return nil, diag.Errorf(nil, "%s was not configured where it is now", typed).Fix("Delete it, and configure it again.")
	}
	for d.pkg = d.home; !isSame(d.pkg, pkg); d.pkg = path.Dir(d.pkg) {
		if d.pkg == path.Dir(d.pkg) {
			return nil, diag.Errorf(nil, "%s is a build of another project, the one in %s", typed, d.home).
				Fix("Run init there, or configure a build directory for this one.")
		}
	}
	// Another release than the one that made the directory would have it all built again.
	if d.program, err = exec.LookPath(d.cache["CMAKE_COMMAND"]); err != nil {
		d.program, err = exec.LookPath("cmake")
	}
	if err != nil {
		return nil, diag.Errorf(nil, "init must ask cmake about %s, and there is none on the PATH", typed).
			Fix("Install CMake 3.17 or later, or name the build's compile_commands.json.")
	}
	return d, nil
}

func isSame(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// readCache reads lines of the form NAME:TYPE=VALUE.
func (d *Dir) readCache(text string) {
	d.cache, d.options = map[string]string{}, map[string]string{}
	for line := range strings.Lines(text) {
		head, value, isEntry := strings.Cut(strings.TrimRight(line, "\r\n"), "=")
		name, kind, _ := strings.Cut(head, ":")
		if !isEntry || strings.HasPrefix(name, "#") || strings.HasPrefix(name, "//") {
			continue
		}
		d.cache[name] = value
		switch isOwn := !strings.HasPrefix(name, "CMAKE_"); {
		case kind == "BOOL" && isOwn:
			d.options[name] = map[bool]string{true: "ON", false: "OFF"}[isTrue(value)]
		case kind == "STRING" && isOwn, name == "CMAKE_BUILD_TYPE":
			d.options[name] = value
		}
	}
}

// isTrue is CMake's rule for the value of a variable.
func isTrue(value string) bool {
	switch strings.ToUpper(value) {
	case "", "0", "N", "NO", "OFF", "FALSE", "IGNORE":
		return false
	}
	return value != "NOTFOUND" && !strings.HasSuffix(value, "-NOTFOUND")
}

// A reader fills in a build from what CMake answers.
type reader struct {
	*Dir
	*oldbuild.Build
	*answer
	tree   tree.Tree
	places *oldbuild.Places
	files  *generated
	// programs holds the targets by the absolute paths of what they make.
	programs map[string]*oldbuild.Target
	// inBuild matches a path in the build directory.
	inBuild *regexp.Regexp
}

// Read returns the build. It leaves the directory as a run of CMake does.
func (d *Dir) Read(t tree.Tree) (*oldbuild.Build, error) {
	scratch, err := os.MkdirTemp("", "vsgen-cmake")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // it is only in the system's way
	r := &reader{Dir: d, tree: t, places: oldbuild.NewPlaces(d.pkg, d.home, d.build)}
	if r.answer, err = d.ask(scratch); err != nil {
		return nil, err
	}
	r.Build = &oldbuild.Build{Tool: "CMake", Dir: r.places.BuildDir(), Options: d.options, Mode: modes[strings.ToLower(r.configuration.Name)]}
	r.readToolchain()
	r.files = r.readGenerated()
	r.Generated = r.files.at
	if err := r.readTargets(); err != nil {
		return nil, err
	}
	if err := r.readTests(scratch); err != nil {
		return nil, err
	}
	r.loseCommands()
	r.Tidy()
	return r.Build, nil
}

var modes = map[string]string{"debug": "dbg", "release": "opt", "relwithdebinfo": "opt", "minsizerel": "opt"}

// setting returns a variable of the cache, or of the files that describe the toolchain.
func (r *reader) setting(name string) string { return cmp.Or(r.cache[name], r.toolchain[name]) }

func (r *reader) readToolchain() {
	if r.otherConfigurations != nil {
		r.Lose("Its generator has several build types, and these were not read. Configure a directory for each: %s.",
			"%s", strings.Join(r.otherConfigurations, ", "))
	}
	if isTrue(r.toolchain["CMAKE_CROSSCOMPILING"]) {
		r.Cross = &oldbuild.Cross{System: r.toolchain["CMAKE_SYSTEM_NAME"], Processor: r.toolchain["CMAKE_SYSTEM_PROCESSOR"]}
		if emulator := r.setting("CMAKE_CROSSCOMPILING_EMULATOR"); emulator != "" {
			r.Cross.Emulator = strings.Split(emulator, ";")
		}
		return
	}
	compiler := path.Base(cmp.Or(r.toolchain["CMAKE_C_COMPILER"], r.toolchain["CMAKE_CXX_COMPILER"], "cc"))
	if !slices.Contains([]string{"c++", "cc", "g++", "gcc"}, compiler) {
		r.Lose("Bazel takes the compiler that it finds, which may not be %s. To choose one, pass --repo_env=CC=NAME.", "%s", compiler)
	}
}

// loseCommands tells of all that the project does besides compiling and linking.
func (r *reader) loseCommands() {
	for _, c := range r.calls {
		file := r.places.Of(c.File)
		if !oldbuild.IsInPackage(file) || len(c.Args) == 0 {
			continue
		}
		switch c.Command {
		case "add_custom_command":
			r.Lose("These custom commands are left out. A genrule can do what one does: %s.", "%s:%d", file, c.Line)
		case "add_custom_target":
			r.Lose("These custom targets are left out: %s.", "%s", c.Args[0])
		case "install":
			r.Lose("Nothing installs the project, as %s did.", "install()")
		}
	}
}
