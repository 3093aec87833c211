package workspace

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/internal/syntax"
)

// IsOwn reports whether @repository is this workspace, by a name that it gives itself.
func (w *Workspace) IsOwn(repository string) bool { return slices.Contains(w.names(), repository) }

// readNames leaves it to Bazel to say what is wrong with these files.
func (w *Workspace) readNames() []string {
	var names []string
	for _, name := range rootNames {
		data, err := w.Read(name, MaxConfigSize)
		if err != nil {
			continue
		}
		file, err := syntax.Parse(name, data)
		if err != nil {
			continue
		}
		for _, call := range slices.Concat(file.Rules("module"), file.Rules("workspace")) {
			names = append(names, cmp.Or(call.AttrString("repo_name"), call.AttrString("name")))
		}
	}
	return names
}
