// Package python reads the imports of Python.
package python

import (
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest/pypi"
)

// Language is Python. "from a import b" is the import a.b, as a member.
var Language = imports.Language{
	Name:          "Python",
	Extensions:    []string{".py"},
	Scan:          scan,
	NewConditions: newConditions,
	Project:       imports.Project{Manifest: pypi.ProjectFile, NameIn: pypi.NameIn, Canonical: pypi.Canonical},
	Encoding:      encoding,
	Provides:      provides,
	NewResolver:   newResolver,
	Separator:     ".",
	Parents:       parents,
	Library: imports.Library{
		Kinds: []string{"_lib", "library"}, Files: []string{"srcs"}, Roots: "imports",
		Generated: map[string]string{"py_grpc_library": "_pb2_grpc.py", "py_proto_library": "_pb2.py"},
	},
}

var codingLine = regexp.MustCompile(`^(?:.*\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)`)

func encoding(data []byte) string {
	const longestLines = 1000
	if match := codingLine.FindSubmatch(data[:min(len(data), longestLines)]); match != nil {
		return strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp950", "big5").Replace(string(match[1]))
	}
	return ""
}

// provides returns a module's name with slashes, whatever kind of file it is.
func provides(file imports.File) string {
	switch path.Ext(file.Relative) {
	case ".py", ".pyi", ".pyd", ".so":
		dir, name := path.Split(file.Relative)
		name, _, _ = strings.Cut(name, ".")
		if name == "__init__" {
			return strings.TrimSuffix(dir, "/")
		}
		return file.Relative[:len(dir)+len(name)]
	}
	return ""
}

// parents returns the packages whose __init__.py an import runs. Those around the file have run before it.
func parents(from imports.File, name string) []string {
	dots := len(name) - len(strings.TrimLeft(name, "."))
	var found []string
	for end := dots; end < len(name); end++ {
		if name[end] != '.' {
			continue
		}
		dir := strings.ReplaceAll(name[:end], ".", "/") + "/"
		isAround := strings.HasPrefix(from.Relative, dir) || strings.HasPrefix(from.Path, dir)
		if !isAround || from.IsProgram {
			found = append(found, name[:end])
		}
	}
	return found
}

// A resolver reads the manifests only once it is asked about them.
type resolver struct{ project func() *pypi.Project }

func newResolver(unit imports.Unit) imports.Resolver {
	return resolver{sync.OnceValue(func() *pypi.Project { return pypi.Open(unit.Manifests(), unit.Package()) })}
}

func (r resolver) Declared(name string) imports.Requirement {
	if strings.HasPrefix(name, ".") {
		return imports.Requirement{}
	}
	distribution, isSure := r.project().DistributionOf(name)
	return imports.Requirement{Name: distribution, Dir: r.project().Dir, IsSure: isSure}
}

func (resolver) Places(places []imports.Place, from imports.File, imp imports.Import) []imports.Place {
	name := strings.TrimLeft(imp.Name, ".")
	module := strings.ReplaceAll(name, ".", "/")
	// Bazel puts the workspace's root on the path.
	belowRoot, inWorkspace := "", ""
	if dots := len(imp.Name) - len(name); dots > 0 {
		up := strings.Repeat("/..", dots)
		belowRoot, inWorkspace = from.Relative+up, from.Path+up
	}
	add := func(module string, isFallback bool) {
		file := path.Join(inWorkspace, module)
		places = append(places,
			imports.Place{Key: path.Join(belowRoot, module), IsFallback: isFallback},
			imports.Place{Key: path.Join(file, "__init__.py"), IsPath: true, IsFallback: isFallback},
			imports.Place{Key: file + ".py", IsPath: true, IsFallback: isFallback})
	}
	add(module, false)
	if imp.Kind&imports.Member != 0 {
		add(path.Dir(module), true)
	}
	// Last come a package that has no __init__.py, and a neighbour of a script.
	places = append(places,
		imports.Place{Key: path.Join(belowRoot, module), IsDir: true},
		imports.Place{Key: path.Join(inWorkspace, module), IsDir: true, IsPath: true})
	if first, _, _ := strings.Cut(module, "/"); inWorkspace == "" && from.IsProgram && !standard[first] {
		places = append(places, imports.Place{Key: path.Join(path.Dir(from.Path), first+".py"), IsPath: true})
	}
	return places
}

func (r resolver) IsStandard(imp imports.Import) (isStandard, comesLast bool) {
	top, _ := r.Distribution(imp.Name)
	return standard[top] || dropped[top], dropped[top]
}

func (resolver) Distribution(name string) (string, bool) {
	top, _, _ := strings.Cut(name, ".")
	return top, false
}
