package fold

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
)

var (
	// instrumenting matches the flags that must reach all code of a program, and its link too.
	instrumenting = regexp.MustCompile(`^(-f(no-)?sanitize|--coverage$|-fprofile-arcs$|-ftest-coverage$|-m32$|-stdlib=)`)
	// ofBuildType matches those for optimization and debugging.
	ofBuildType = regexp.MustCompile(`^-(O.*|g\d?|ggdb\d?)$`)
	// givenBy holds the flags that Bazel has for each mode.
	givenBy = map[string][]string{"dbg": {"-g", "-O0"}, "opt": {"-O2"}}
)

// readSettings finds what goes into the variant's configuration.
func (v *variant) readSettings() {
	var options [][]string
	seen := map[*oldbuild.Flags]bool{}
	for _, t := range v.Targets {
		for _, s := range t.Sources {
			if !seen[s.Flags] {
				seen[s.Flags], options = true, append(options, s.Options)
			}
		}
	}
	shared := common(options)
	v.settings = map[string][]string{"linkopt": strs.Where(shared, instrumenting.MatchString)}
	if v.Mode != "" {
		v.settings["compilation_mode"] = []string{v.Mode}
		v.settings["copt"] = strs.Without(strs.Where(shared, ofBuildType.MatchString), givenBy[v.Mode])
	}
	v.settings["copt"] = append(v.settings["copt"], v.settings["linkopt"]...)
	if v.Cross != nil {
		v.readCross()
	}
}

// The values in @platforms for CMake's names of systems and processors.
var (
	systems = map[string]string{
		"android": "android", "darwin": "macos", "emscripten": "emscripten", "freebsd": "freebsd", "generic": "none", "ios": "ios",
		"linux": "linux", "qnx": "qnx", "wasi": "wasi", "windows": "windows",
	}
	processors = map[string]string{
		"aarch64": "aarch64", "amd64": "x86_64", "arm": "armv7", "arm64": "aarch64", "armv7": "armv7", "armv7-a": "armv7", "armv7l": "armv7",
		"i386": "x86_32", "i686": "x86_32", "ppc64le": "ppc64le", "riscv32": "riscv32", "riscv64": "riscv64", "s390x": "s390x",
		"wasm32": "wasm32", "x86": "x86_32", "x86_64": "x86_64",
	}
)

// platform returns the statement that declares the platform of a variant with a cross compiler.
func (v *variant) platform() star.Expr {
	var constraints []string
	if system := systems[strings.ToLower(v.Cross.System)]; system != "" {
		constraints = append(constraints, "@platforms//os:"+system)
	}
	if processor := processors[strings.ToLower(v.Cross.Processor)]; processor != "" {
		constraints = append(constraints, "@platforms//cpu:"+processor)
	} else {
		v.lose("Add the processor to the constraint_values of %s.", v.settings["platform"][0])
	}
	attrs := star.Keyword("attrs", star.Dict(star.Entry("constraint_values", star.Texts(constraints))))
	declaration := star.Call("lambda ctx: ctx.target", star.Text("platform"), star.Keyword("name", star.Text(v.Variant+"_platform")), attrs)
	return star.Call("variant_artifacts.when_finalized", declaration)
}

func (v *variant) readCross() {
	platform := ":" + v.Variant + "_platform"
	v.settings["platform"] = []string{platform}
	v.lose(`Bazel builds for another platform only if you supply a toolchain for that, as "vsgen help configurations" shows: %s.`,
		platform+" is "+strings.TrimSpace(v.Cross.System+" "+v.Cross.Processor))
	emulator := v.Cross.Emulator
	if len(emulator) == 0 {
		v.settings["tests"] = []string{"build"}
		return
	}
	v.settings["run_under"] = []string{path.Base(emulator[0])}
	if arguments := emulator[1:]; slices.ContainsFunc(arguments, oldbuild.IsOfMachine) {
		v.lose("The emulator's arguments name a path of this machine. Link statically, or add them to run_under: %s.", strings.Join(arguments, " "))
	} else {
		v.settings["run_under"][0] = strings.Join(append(v.settings["run_under"], arguments...), " ")
	}
}

// ownFlags returns those that neither the configuration gives, nor this machine alone has.
func (v *variant) ownFlags(all *oldbuild.Flags) oldbuild.Flags {
	own := *all
	own.Options = strs.Without(all.Options, v.settings["copt"])
	if !slices.ContainsFunc(v.settings["copt"], ofBuildType.MatchString) { // which would have the last word
		own.Options = strs.Without(own.Options, givenBy[v.Mode])
	}
	if v.Mode == "opt" && slices.Contains(all.Macros, "NDEBUG") {
		own.Macros = strs.Without(all.Macros, []string{"NDEBUG"})
	} else if v.Mode == "opt" && !slices.ContainsFunc(all.Macros, func(macro string) bool { return strings.HasPrefix(macro, "NDEBUG=") }) {
		own.Options = append(own.Options, "-UNDEBUG")
	}
	if slices.Contains(own.Options, "-Werror") && !slices.Contains(own.Options, "-Wall") {
		own.Options = append([]string{"-Wno-all"}, own.Options...) // Bazel turns them on
	}
	for _, dir := range strs.Where(slices.Concat(all.Includes, all.Forced), oldbuild.IsOfMachine) {
		v.lose("These are on the include path, and outside the package. Add a module that has their headers: %s.", dir)
	}
	isOwn := func(name string) bool { return !oldbuild.IsOfMachine(name) }
	own.Includes, own.Forced = strs.Where(all.Includes, isOwn), strs.Where(all.Forced, isOwn)
	return own
}
