package summary

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A Visibility says who may depend on a target.
type Visibility struct {
	// Specs are as written. None means the package alone.
	Specs []string
	// Unknown says that only Bazel can tell.
	Unknown bool
	// Own says that the target sets it, and not its package.
	Own bool
}

// A PackageGroup holds the attributes of one, as they are written.
type PackageGroup struct{ Packages, Includes []string }

// A Viewer is a package that wants to depend on others.
type Viewer struct {
	Path string
	// IsOwn is as in [label.Scope]. Summary is for the packages that have a group.
	IsOwn   func(repository string) bool
	Summary func(path string) *Package
}

// Sees reports whether it may depend on a target of the package at a path, or whether only Bazel can tell.
func (v Viewer) Sees(path string, t *Target) bool {
	return path == v.Path || t.Visibility.Unknown || v.isAmong(path, t.Visibility.Specs, map[label.Ref]bool{})
}

// isAmong takes the specs of a package's visibility, or the includes of its group. asked holds the groups so far.
func (v Viewer) isAmong(of string, specs []string, asked map[label.Ref]bool) bool {
	return slices.ContainsFunc(specs, func(spec string) bool {
		ref, ok := label.Scope{Package: of, IsOwn: v.IsOwn}.Resolve(spec)
		switch name := label.NameOf(spec); {
		case ok && ref.Package == "visibility":
			return name == "public"
		case name == "__pkg__":
			return ok && ref.Package == v.Path
		case name == "__subpackages__":
			return ok && relpath.Within(ref.Package, v.Path)
		case !ok:
			return true
		case asked[ref]:
			return false
		}
		asked[ref] = true
		t := v.Summary(ref.Package).Find(ref.Name)
		return t == nil || t.Group == nil || t.Group.names(v.Path) || v.isAmong(ref.Package, t.Group.Includes, asked)
	})
}

// names goes by the group's own packages. What one with "-" takes away, a group that it includes may still give.
func (g *PackageGroup) names(path string) (isNamed bool) {
	for _, spec := range g.Packages {
		spec, isTakenAway := strings.CutPrefix(spec, "-")
		dir, isOwn := strings.CutPrefix(strings.TrimLeft(spec, "@"), "//")
		dir, isTree := strings.CutSuffix(dir, "...")
		fits := spec == "public" || isOwn && (dir == path || isTree && relpath.Within(strings.TrimSuffix(dir, "/"), path))
		if fits && isTakenAway {
			return false
		}
		isNamed = isNamed || fits
	}
	return isNamed
}
