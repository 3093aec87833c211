package workspace

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

// RCFile holds the workspace's flags for Bazel.
const RCFile = ".bazelrc"

// workspaceFiles declare repositories in the way that came before modules.
var workspaceFiles = []string{"WORKSPACE.bzlmod", "WORKSPACE.bazel", "WORKSPACE"}

// Repositories are the names by which a workspace knows itself and others.
type Repositories struct {
	// Module is nil without a MODULE.bazel, and if that has the error ModuleErr.
	Module    *bzlmod.Module
	ModuleErr error

	// own holds the names that stand for the workspace, less one leading @.
	own []string
	// injected holds those that the flags in .bazelrc add.
	injected []string
	// isOpen says that a WORKSPACE may supply any name.
	isOpen bool
}

// Repositories returns what MODULE.bazel and WORKSPACE say.
func (w *Workspace) Repositories() *Repositories { return &w.repositories }

// IsOwn reports whether @repository is this workspace, by a name that it gives itself.
func (r *Repositories) IsOwn(repository string) bool { return slices.Contains(r.own, repository) }

// Has reports whether the module is known to have @repository, or the module of that name under another.
func (r *Repositories) Has(repository string) bool {
	return r.Module != nil && r.Module.Has(r.Module.Apparent(repository)) || slices.Contains(r.injected, repository)
}

// Lacks reports whether it is certain that nothing supplies @repository. That may start with another @.
func (r *Repositories) Lacks(repository string) bool {
	switch {
	case r.Module == nil || r.isOpen || repository == "" || repository == "@" || r.IsOwn(repository):
		return false
	case repository[0] == '@':
		return !bzlmod.MayBeCanonical(repository[1:])
	}
	return !r.Has(repository)
}

var injectFlag = regexp.MustCompile(`(?m)^[^#\n]*--inject_repository[= ]+["']?([\w.-]+)=`)

// readRepositories keeps what is wrong with these files to itself: a run can do without them, and Bazel will say.
func (w *Workspace) readRepositories() {
	r := &w.repositories
	r.Module, r.ModuleErr = w.readModule()
	w.defaults.JavatestsSeeJava = r.Module == nil && r.ModuleErr == nil
	if r.Module != nil && r.Module.RepoName != "" {
		r.own = append(r.own, r.Module.RepoName)
	}
	for _, name := range workspaceFiles {
		if data, err := w.readSetting(name); !errors.Is(err, fs.ErrNotExist) {
			r.addWorkspaceFile(name, data)
		}
	}
	flags, _ := w.readSetting(RCFile)
	for _, match := range injectFlag.FindAllSubmatch(flags, -1) {
		r.injected = append(r.injected, string(match[1]))
	}
}

func (w *Workspace) readModule() (*bzlmod.Module, error) {
	data, err := w.readSetting(bzlmod.File)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, diag.Errorf(&diag.Site{File: bzlmod.File}, "cannot read the file: %v", err)
	}
	return bzlmod.Read(data, w.readSetting)
}

func (r *Repositories) addWorkspaceFile(name string, data []byte) {
	file, err := syntax.Parse(name, data)
	if err != nil {
		r.isOpen = true
		return
	}
	for _, stmt := range file.Stmt {
		switch stmt := stmt.(type) {
		case *build.CommentBlock, *build.StringExpr:
		case *build.CallExpr:
			if own := (&build.Rule{Call: stmt}).ExplicitName(); syntax.Callee(stmt) == "workspace" {
				r.own = append(r.own, own, "@"+own) // which is also its canonical name
			} else {
				r.isOpen = true
			}
		default:
			r.isOpen = true
		}
	}
}
