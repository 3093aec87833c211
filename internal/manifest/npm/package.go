// Package npm reads what a project states in its package.json and its tsconfig, and in those above it.
package npm

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"
	"go.yaml.in/yaml/v3"

	"github.com/vsgen/vsgen/internal/base/jsonc"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// The files by which a package and a workspace of pnpm are known.
const (
	PackageFile = "package.json"
	pnpmFile    = "pnpm-workspace.yaml"
)

// A Package is a package.json.
type Package struct {
	// Dir is where it is.
	Dir                                         string `json:"-"`
	Name, Type, Main, Module                    string
	Browser, Exports, Imports                   Target
	Scripts                                     map[string]string
	Dependencies, DevDependencies               map[string]string
	PeerDependencies, OptionalDependencies      map[string]string
	Workspaces                                  json.RawMessage
	Ava, Babel, C8, Jest, Mocha, Nyc, Tap, Tshy json.RawMessage
}

func (p *Package) lists() []map[string]string {
	return []map[string]string{p.DevDependencies, p.Dependencies, p.OptionalDependencies, p.PeerDependencies}
}

// A Project is the packages at and above a directory.
type Project struct {
	*manifest.Reader
	Dir string
	// Packages has the nearest first.
	Packages []*Package
	members  map[string]*Package
}

// Open reads the project of a directory.
func Open(disk manifest.Disk, dir string) *Project {
	p := &Project{Reader: &manifest.Reader{Disk: disk}, Dir: dir}
	for _, above := range manifest.Upwards(dir) {
		if pkg := p.packageIn(above); pkg != nil {
			p.Packages = append(p.Packages, pkg)
		}
	}
	return p
}

// decodeJSON leaves out a field of the wrong type, which is for npm and tsc to complain of.
func decodeJSON[T Package | tsconfigFile](into *T) func([]byte) error {
	return func(data []byte) error {
		text, err := jsonc.Standardize(data)
		if err == nil {
			err = json.Unmarshal(text, into)
		}
		if mistyped := (*json.UnmarshalTypeError)(nil); errors.As(err, &mistyped) {
			return nil
		}
		return err
	}
}

func (p *Project) packageIn(dir string) *Package {
	file, pkg := relpath.Join(dir, PackageFile), &Package{Dir: dir}
	if !p.Has(file) {
		return nil
	}
	p.Decode(file, decodeJSON(pkg))
	return pkg
}

// NameIn returns the name in the text of a package.json, or "".
func NameIn(data []byte) string {
	var pkg Package
	if manifest.Check(data) == nil {
		_ = decodeJSON(&pkg)(data) // whoever reads the rest will say what is wrong
	}
	return pkg.Name
}

// Own returns the nearest package, or an empty one.
func (p *Project) Own() *Package {
	if len(p.Packages) == 0 {
		return &Package{Dir: p.Dir}
	}
	return p.Packages[0]
}

// Declarer returns the nearest package that asks for another, and the versions that it takes. It returns nil if none does.
func (p *Project) Declarer(name string) (pkg *Package, versions string) {
	for _, pkg := range p.Packages {
		for _, list := range pkg.lists() {
			if versions, isListed := list[name]; isListed {
				return pkg, versions
			}
		}
	}
	return nil, ""
}

// Declares reports whether any package asks for another.
func (p *Project) Declares(name string) bool {
	pkg, _ := p.Declarer(name)
	return pkg != nil
}

// Declared returns the names of all that are asked for, sorted.
func (p *Project) Declared() []string {
	var names []string
	for _, pkg := range p.Packages {
		for _, list := range pkg.lists() {
			names = slices.AppendSeq(names, maps.Keys(list))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// MayBeFrom reports whether the versions that are asked of a package allow one of a major and minor number, or a later one.
func (p *Project) MayBeFrom(name string, major, minor uint64) bool {
	_, versions := p.Declarer(name)
	allowed, err := semver.NewConstraint(versions)
	if err != nil { // such as "latest" or "catalog:"
		return true
	}
	const highest = 20 // of any of a compiler's three numbers
	for n := major*highest + minor; n < highest*highest; n++ {
		for patch := range uint64(highest) {
			if allowed.Check(semver.New(n/highest, n%highest, patch, "", "")) {
				return true
			}
		}
	}
	return false
}

// Patterns returns those for the members of a package, if that is the root of a workspace.
func (p *Project) Patterns(pkg *Package) []string {
	var listed struct{ Packages []string }
	if p.Decode(relpath.Join(pkg.Dir, pnpmFile), func(data []byte) error { return yaml.Unmarshal(data, &listed) }) && listed.Packages != nil {
		return listed.Packages
	}
	if json.Unmarshal(pkg.Workspaces, &listed.Packages) != nil {
		_ = json.Unmarshal(pkg.Workspaces, &listed) // as Yarn has it, or else there are none
	}
	return listed.Packages
}

// Member returns the package of some name in a workspace that the project is part of, or nil.
func (p *Project) Member(name string) *Package {
	if p.members == nil {
		p.members = map[string]*Package{}
		for _, root := range slices.Backward(p.Packages) {
			for _, dir := range p.Members(root.Dir, p.Patterns(root), PackageFile) {
				member := &Package{Dir: dir, Name: NameIn(p.Read(relpath.Join(dir, PackageFile)))}
				p.members[member.Name] = member
			}
		}
	}
	return p.members[name]
}

// PackageOf returns the package that an import or an option names, or "" for a path.
func PackageOf(name string) string {
	if name == "" || strings.ContainsAny(name[:1], "./#") || strings.HasPrefix(name, "@/") {
		return ""
	}
	top, rest, _ := strings.Cut(name, "/")
	if top[0] == '@' {
		inner, _, _ := strings.Cut(rest, "/")
		return top + "/" + inner
	}
	return top
}

// TypesOf returns the package that would have the declarations of another.
func TypesOf(name string) string {
	return "@types/" + strings.Replace(strings.TrimPrefix(name, "@"), "/", "__", 1)
}
