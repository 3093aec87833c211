package label

import "strings"

// A Scope is the build file in which labels are written.
type Scope struct {
	Package string
	// IsOwn, if set, reports whether a repository's name is one that the
	// workspace has given itself. A canonical name keeps one of its two @.
	IsOwn func(repository string) bool
}

// A Ref is a target or a file of this workspace.
type Ref struct{ Package, Name string }

func (r Ref) String() string { return "//" + r.Package + ":" + r.Name }

// Resolve returns what a label or a bare name stands for. It reports false for
// a label of another repository, and for text that is no label.
func (s Scope) Resolve(text string) (Ref, bool) {
	if !Is(text) {
		return Ref{s.Package, text}, true
	}
	if text[0] == ':' {
		return Ref{s.Package, text[1:]}, true
	}
	l, err := parse(text)
	if err != nil {
		return Ref{}, false
	}
	repository := strings.TrimPrefix(l.Repo, "@")
	if repository != "" && repository != "@" && (s.IsOwn == nil || !s.IsOwn(repository)) {
		return Ref{}, false
	}
	return Ref{l.Package, l.Name}, true
}

// Key returns one spelling for all the ways to write a label. For a target of
// the package itself it is the bare name, and local is true.
func (s Scope) Key(text string) (key string, local bool) {
	ref, ok := s.Resolve(text)
	switch {
	case !ok:
		return Shorten(text), false
	case ref.Package == s.Package:
		return ref.Name, true
	case text[0] == '@':
		return Shorten(ref.String()), false
	}
	return Shorten(text), false
}

// Key is [Scope.Key] for a workspace that goes by no name.
func Key(pkg, text string) (key string, local bool) { return Scope{Package: pkg}.Key(text) }
