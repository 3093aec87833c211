package setup

import (
	"maps"
	"slices"
	"sync"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/pipeline"
)

// Needs are what some packages use from outside the workspace. They are safe for concurrent use.
type Needs struct {
	mu sync.Mutex
	// users holds, for each repository, the paths of the packages that use it.
	users map[string]map[string]bool
	// distributions holds the names that are taken from PyPI, and kinds those of the generated rules.
	distributions, kinds map[string]bool
	// packages is true for those that have generated rules, and so get a build file.
	packages map[string]bool
	// borrowed holds the source files that one package names of another.
	borrowed []label.Ref
	// dirs holds the directories that may have a node_modules.
	dirs []string
}

// NewNeeds returns those of no package.
func NewNeeds() *Needs {
	return &Needs{users: map[string]map[string]bool{}, distributions: map[string]bool{}, kinds: map[string]bool{}, packages: map[string]bool{}}
}

// Add notes what a package uses. Its model, if it has one, must have no error.
func (n *Needs) Add(p *pipeline.Package) {
	var labels, kinds []string
	if p.HasConfig() {
		labels = p.Linked().External
		for _, t := range p.Targets() {
			kinds = append(kinds, t.Kind)
		}
	}
	// The rules that run vsgen from Bazel are written by hand.
	if p.Mentions(`"@` + vsgen + "//") {
		labels = append(slices.Clip(labels), "@"+vsgen)
	}

	n.mu.Lock()
	defer n.mu.Unlock()
	n.packages[p.Path()] = len(kinds) > 0
	if p.HasConfig() {
		n.borrowed = append(n.borrowed, p.Linked().Borrowed...)
	}
	for _, kind := range kinds {
		n.kinds[kind] = true
	}
	for _, text := range labels {
		n.addLabel(text, p.Path())
	}
}

func (n *Needs) addLabel(text, user string) {
	repository := label.RepositoryOf(text)
	if n.users[repository] == nil {
		n.users[repository] = map[string]bool{}
	}
	n.users[repository][user] = true
	if parsed, err := label.Parse(text); err == nil && repository == pypi && parsed.Package != "" {
		n.distributions[parsed.Package] = true
	}
}

// AddDir notes a directory of the workspace.
func (n *Needs) AddDir(path string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.dirs = append(n.dirs, path)
}

func (n *Needs) uses(repository string) bool { return n.users[repository] != nil }

func (n *Needs) usersOf(repository string) []string {
	return slices.Sorted(maps.Keys(n.users[repository]))
}
