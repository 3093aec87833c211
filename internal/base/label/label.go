// Package label checks and normalizes Bazel labels.
package label

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Label is a label taken apart.
type Label struct {
	Repo     string // with its leading @, or "" for the current repository
	Package  string
	Name     string
	Relative bool // written as :name
}

// Is reports whether s is written as a label, as opposed to a file's path.
func Is(s string) bool {
	return strings.HasPrefix(s, ":") || strings.HasPrefix(s, "//") || strings.HasPrefix(s, "@")
}

// Parse takes apart a label that starts with ":", "//" or "@".
func Parse(s string) (Label, error) {
	l, err := parse(s)
	if err != nil {
		return Label{}, fmt.Errorf("%q is not a label: %w", s, err)
	}
	return l, nil
}

func parse(s string) (Label, error) {
	if name, ok := strings.CutPrefix(s, ":"); ok {
		return Label{Name: name, Relative: true}, CheckName(name)
	}
	if !Is(s) {
		return Label{}, errors.New(`it must start with ":", "//" or "@"`)
	}
	repo, rest, hasPackage := strings.Cut(s, "//")
	repoName := strings.TrimPrefix(strings.TrimPrefix(repo, "@"), "@")
	if strings.ContainsFunc(repoName, notInRepoName) {
		return Label{}, fmt.Errorf("%q is not a repository name; a file whose name starts with @ is written %q", repoName, "./"+s)
	}
	if !hasPackage {
		return Label{Repo: repo, Name: repoName}, CheckName(repoName)
	}
	pkg, name, hasName := strings.Cut(rest, ":")
	if !hasName {
		name = pkg[strings.LastIndexByte(pkg, '/')+1:]
	}
	if pkg != "" {
		if err := CheckName(pkg); err != nil {
			return Label{}, err
		}
	}
	return Label{Repo: repo, Package: pkg, Name: name}, CheckName(name)
}

func notInRepoName(r rune) bool {
	alphanumeric := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
	return !alphanumeric && !strings.ContainsRune("_-.+~", r)
}

// CheckName says why Bazel cannot use name for a target or a source file.
func CheckName(name string) error {
	if name == "" {
		return errors.New("the name is empty")
	}
	for i := range len(name) {
		switch c := name[i]; {
		case c == ':' || c == '\\':
			return fmt.Errorf("Bazel allows no '%c' in a name", c)
		case c < ' ' || c == 0x7f:
			return errors.New("Bazel allows no control character in a name")
		}
	}
	for segment := range strings.SplitSeq(name, "/") {
		if segment == "" || segment == "." || segment == ".." {
			return errors.New(`Bazel allows no empty, "." or ".." segment in a name`)
		}
	}
	return nil
}

// OfFile returns how a build file refers to a source file of its package.
func OfFile(file string) string {
	if strings.HasPrefix(file, "@") {
		return ":" + file
	}
	return file
}

// Shorten drops a redundant name, as buildifier does: //a/b:b becomes //a/b.
func Shorten(s string) string {
	before, name, ok := strings.Cut(s, ":")
	if !ok || before == "" || name == "" || !strings.HasSuffix(strings.TrimSuffix(before, "//"), name) {
		return s
	}
	l, err := parse(s)
	switch {
	case err != nil:
		return s
	case l.Package != "" && path.Base(l.Package) == name:
		return before
	case l.Package == "" && l.Repo == "@"+name:
		return l.Repo
	}
	return s
}

// NameOf returns the name in a label. Any other text it returns as it is.
func NameOf(s string) string {
	if Is(s) {
		if l, err := parse(s); err == nil {
			return l.Name
		}
	}
	return s
}

// RepositoryOf returns the repository that a label names, less one leading @. For any other text it returns "".
func RepositoryOf(s string) string {
	if !strings.HasPrefix(s, "@") {
		return ""
	}
	l, _ := parse(s) // which gives no repository for what is no label
	return strings.TrimPrefix(l.Repo, "@")
}

// MapRepository returns a label with change applied to the name of its repository. Any other text stays as it is.
func MapRepository(s string, change func(repository string) string) string {
	old := RepositoryOf(s)
	if old == "" || change(old) == old {
		return s
	}
	rest := s[len("@"+old):]
	if rest == "" {
		rest = "//:" + old
	}
	return "@" + change(old) + rest
}

// CheckPackage says why Bazel would not find the package at a path with //..., or would refuse a label in it.
func CheckPackage(path string) error {
	switch top, _, _ := strings.Cut(path, "/"); {
	case top == "external":
		return errors.New(`Bazel keeps "external" at the root for other repositories`)
	case strings.ContainsFunc(path, func(r rune) bool { return r >= utf8.RuneSelf }):
		return errors.New("Bazel allows only ASCII in the name of a package")
	case slices.ContainsFunc(strings.Split(path, "/"), func(name string) bool { return name != "" && strings.Trim(name, ".") == "" }):
		return errors.New("Bazel allows no name of dots alone")
	}
	return nil
}
