package workspace

import (
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/script/directives"
)

// Defaults are what the workspace gives every package.
type Defaults struct {
	// Visibility and TestOnly are from REPO.bazel. No label in Visibility is relative.
	Visibility []string
	TestOnly   bool
	// JavatestsSeeJava says that javatests/x may use the private targets of java/x, as it could before modules.
	JavatestsSeeJava bool
}

// Defaults returns what bears on who may depend on a target.
func (w *Workspace) Defaults() Defaults { return w.defaults }

// A repoFile is what REPO.bazel says.
type repoFile struct {
	directories []*Ignore
	defaults    Defaults
}

func (w *Workspace) parseRepoFile(data []byte) error {
	file := &repoFile{}
	_, err := directives.Run(RepoFile, data, map[string]directives.Func{"ignore_directories": file.ignoreDirectories, "repo": file.repo})
	if err == nil {
		w.ignores.directories, w.defaults = file.directories, file.defaults
	}
	return err
}

func (f *repoFile) ignoreDirectories(call directives.Call) (starlark.Value, error) {
	patterns, err := directives.Texts(call.Argument(0, "dirs"))
	for _, written := range patterns {
		// To Bazel, a pattern that ends in a slash matches nothing.
		pattern, hasSlash := strings.CutSuffix(written, "/")
		f.directories = append(f.directories, &Ignore{Pattern: pattern, Site: call.Site, OursAlone: hasSlash})
	}
	return starlark.None, err
}

func (f *repoFile) repo(call directives.Call) (starlark.Value, error) {
	if testOnly := call.Keyword("default_testonly"); testOnly != nil {
		f.defaults.TestOnly = bool(testOnly.Truth())
	}
	visibility := call.Keyword("default_visibility")
	if visibility == nil || visibility == starlark.None {
		return starlark.None, nil
	}
	specs, err := directives.Texts(visibility)
	if err != nil {
		return nil, fmt.Errorf("default_visibility: %w", err)
	}
	for _, spec := range specs {
		if !strings.HasPrefix(spec, "//") && !strings.HasPrefix(spec, "@") {
			spec = "//:" + strings.TrimPrefix(spec, ":")
		}
		f.defaults.Visibility = append(f.defaults.Visibility, spec)
	}
	return starlark.None, nil
}
