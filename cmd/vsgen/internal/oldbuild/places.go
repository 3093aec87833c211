package oldbuild

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

// The marks that stand for paths within a macro, a value or a command.
const (
	// Root is the package's directory. The rest of the path follows it, from a slash on.
	Root = "\x01"
	// ProgramMark stands on both sides of a target's name.
	ProgramMark = "\x02"
)

// Places turns the paths of this machine into those of a [Build].
type Places struct {
	pkg, build string
	// mirrors holds the directory of the package that stands for each of the build directory's, when a test runs.
	mirrors map[string]string
	inText  *regexp.Regexp
}

// NewPlaces takes absolute paths, as the old build spells them. The build directory may be the home, for a build among the sources.
func NewPlaces(pkg, home, build string) *Places {
	p := &Places{pkg: slashed(pkg)}
	p.mirrors = map[string]string{GeneratedDir: p.Of(home)}
	either := regexp.QuoteMeta(p.pkg)
	if build = slashed(build); build != slashed(home) {
		p.build = build
		either = regexp.QuoteMeta(build) + "|" + either
	}
	p.inText = regexp.MustCompile(`((?:^|[^\w./-])[\w-]*)(` + either + `)($|[^\w.+-])`)
	p.inText.Longest()
	return p
}

func slashed(name string) string { return path.Clean(filepath.ToSlash(name)) }

// IsOfMachine reports whether a path of a Build is outside the project.
func IsOfMachine(name string) bool { return path.IsAbs(name) || filepath.IsAbs(name) }

// IsInPackage reports whether a path of a Build is among the sources.
func IsInPackage(name string) bool { return !IsOfMachine(name) && !relpath.Within(GeneratedDir, name) }

// Of returns the path that a Build has for an absolute one.
func (p *Places) Of(name string) string {
	name = slashed(name)
	inPackage, isInPackage := relpath.Below(p.pkg, name)
	inBuild, isInBuild := relpath.Below(p.build, name)
	switch {
	case isInBuild && p.build != "" && (!isInPackage || len(p.build) > len(p.pkg)):
		return path.Join(GeneratedDir, inBuild)
	case isInPackage:
		return inPackage
	}
	return name
}

// From is Of for a path that may be relative to a directory.
func (p *Places) From(dir, name string) string { return p.Of(Absolute(dir, name)) }

// Absolute returns a path that may be relative to a directory.
func Absolute(dir, name string) string {
	if IsOfMachine(name) {
		return slashed(name)
	}
	return slashed(path.Join(dir, name))
}

// BuildDir returns the build directory's path in the package, or "".
func (p *Places) BuildDir() string {
	if dir, isInPackage := relpath.Below(p.pkg, p.build); isInPackage {
		return dir
	}
	return ""
}

// AddMirror says which directory of the package stands for one of the build directory. Both are absolute.
func (p *Places) AddMirror(build, source string) {
	if build, source = p.Of(build), p.Of(source); relpath.Within(GeneratedDir, build) && IsInPackage(source) {
		p.mirrors[build] = source
	}
}

// Mirrored returns the place among the sources that matches one in the build directory. A test finds its files there.
func (p *Places) Mirrored(name string) string {
	for dir := name; relpath.Within(GeneratedDir, dir); dir = path.Dir(dir) {
		if source, isMirrored := p.mirrors[dir]; isMirrored {
			return strings.Trim(source+name[len(dir):], "/")
		}
	}
	return name
}

var restOfPath = regexp.MustCompile(`^(/[\w.+-]+)*`)

// InText puts [Root] in the place of the package's and the build's directory.
func (p *Places) InText(text string) string {
	for at := p.inText.FindStringSubmatchIndex(text); at != nil; at = p.inText.FindStringSubmatchIndex(text) {
		start, end, mark := at[4], at[5], Root
		if text[start:end] == p.build {
			end += len(restOfPath.FindString(text[end:]))
			mark = strings.TrimSuffix(Root+"/"+p.Mirrored(p.Of(text[start:end])), "/")
		}
		text = text[:start] + mark + text[end:]
	}
	return text
}

var rooted = regexp.MustCompile(Root + `[^"';:,=` + Root + ProgramMark + `]*`)

// MapPaths replaces each path in a text that starts with [Root].
func MapPaths(text string, change func(path string) string) string {
	return rooted.ReplaceAllStringFunc(text, func(found string) string {
		name := strings.TrimPrefix(path.Clean("/"+strings.TrimPrefix(found, Root)), "/")
		if strings.HasSuffix(found, "/") {
			return change(name) + "/"
		}
		return change(name)
	})
}

// SeenFrom returns a text in which each path starts at a directory.
func SeenFrom(dir, text string) string {
	return MapPaths(text, func(name string) string { return relpath.Display(relpath.Between(dir, name)) })
}
