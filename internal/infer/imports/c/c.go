// Package c reads the includes of C and C++.
package c

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

var (
	headers = []string{".H", ".def", ".h", ".h++", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc", ".tlh", ".tli", ".tpp"}
	sources = []string{".C", ".S", ".c", ".c++", ".cc", ".cl", ".cpp", ".cu", ".cxx", ".m", ".mm"}
)

// Language is C and C++.
var Language = imports.Language{
	Name:           "C",
	Extensions:     slices.Concat(headers, sources),
	Scan:           scan,
	NewConditions:  func(target imports.Target) imports.Conditions { return macrosOf(target).evaluator },
	Provides:       func(file imports.File) string { return file.Relative },
	IsCompiledOnly: isCompiled,
	HidesStandard:  hidesStandard,
	NewResolver:    newResolver,
	Library: imports.Library{
		Files: []string{"hdrs", "textual_hdrs"}, Generated: map[string]string{"cc_grpc_library": ".grpc.pb.h", "cc_proto_library": ".pb.h"},
		Roots: "includes", Strip: "strip_include_prefix", Prefix: "include_prefix",
	},
}

// isCompiled takes a file of any other kind for a header, since any can be included.
func isCompiled(file imports.File) bool {
	return !file.IsTextual && slices.Contains(sources, path.Ext(file.Path))
}

// A resolver has the directories of the workspace that the unit's own attributes put on the include path.
type resolver struct{ dirs []string }

var includeFlag = regexp.MustCompile(`^(?:-I|-isystem|-iquote)(?:\$\((?:GEN|BIN)DIR\)/)?([^/$].*)$`)

func newResolver(unit imports.Unit) imports.Resolver {
	var r resolver
	if unit == nil {
		return r
	}
	words := split(strings.Join(unit.Attr("copts"), " "))
	for i, word := range words {
		if i > 0 && slices.Contains([]string{"-I", "-isystem", "-iquote"}, words[i-1]) {
			word = words[i-1] + word
		}
		if match := includeFlag.FindStringSubmatch(word); match != nil {
			r.dirs = append(r.dirs, match[1])
		}
	}
	for _, dir := range unit.Attr("includes") {
		r.dirs = append(r.dirs, path.Join(unit.Package(), dir))
	}
	return r
}

func (r resolver) Places(places []imports.Place, from imports.File, imp imports.Import) []imports.Place {
	name, beside := imp.Name, from.Path[:strings.LastIndexByte(from.Path, '/')+1]+imp.Name
	if strings.Contains(name, "./") || strings.Contains(name, "//") { // few do, and cleaning is slow
		name, beside = path.Clean(name), path.Clean(beside)
	}
	if imp.Kind&imports.System == 0 { // Bazel has the compiler search the workspace's root too
		places = append(places, imports.Place{Key: beside, IsPath: true}, imports.Place{Key: name, IsPath: true})
	}
	for _, dir := range r.dirs {
		places = append(places, imports.Place{Key: path.Join(dir, name), IsPath: true})
	}
	return append(places, imports.Place{Key: name})
}

// IsStandard knows that the compiler looks for a name in quotes among the system's headers last.
func (resolver) IsStandard(imp imports.Import) (isStandard, comesLast bool) {
	return ofLanguage[imp.Name] || ofWindows[imp.Name] || isPOSIX(imp.Name), imp.Kind&imports.System == 0
}

func (resolver) Distribution(name string) (string, bool) {
	if strings.HasPrefix(name, ".") {
		return "", false
	}
	top, _, _ := strings.Cut(name, "/")
	return strings.TrimSuffix(top, path.Ext(top)), false
}
