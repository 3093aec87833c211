package cli

import (
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
)

// readText returns what a file of the workspace holds, or "".
func (s *session) readText(path string) string {
	data, _ := s.ReadFile(path) // what cannot be read tells nothing
	decoded, _ := text.Decode(data)
	return string(decoded)
}

func (s *session) treeOf(p *pipeline.Package) tree.Tree {
	p.Lister().Configure(model.Options{Gitignore: new(true)})
	root := setup.Manifests(s.Abs(""))
	t := tree.Tree{Package: p.Path(), Files: p.Lister().All(""), Exists: s.Exists, Rules: p.HandWritten()}
	t.Manifests, t.NPM, t.HasRepository = root, setup.NPMRepository(s.Workspace(), root, p.Path()), s.Workspace().Repositories().Has
	t.Read = func(file string) string {
		path, err := relpath.Clean(p.Path(), file, "workspace")
		if err != nil {
			return ""
		}
		return s.readText(path)
	}
	dirs, _ := p.Listed()
	for _, path := range dirs {
		if dir, _ := relpath.Below(p.Path(), path); p.Lister().Barred(dir) != "" {
			t.Subpackages = append(t.Subpackages, dir)
		}
	}
	for dir := p.Path(); dir != ""; dirs = append(dirs, dir) {
		dir, _ = relpath.Split(dir)
	}
	t.HasGitignore = slices.ContainsFunc(dirs, func(dir string) bool { return s.Exists(relpath.Join(dir, workspace.GitIgnoreFile)) })
	if t.HasGitignore {
		t.Kept = strs.Without(s.trackedThoughIgnored(p), t.Files)
		t.Files = append(t.Files, t.Kept...)
		t.Ignored = s.ignoredBeside(t)
	}
	return t
}

// ignoredBeside returns the other files in the directories of a tree's own.
func (s *session) ignoredBeside(t tree.Tree) (ignored []string) {
	isListed := strs.SetOf(t.Files)
	for _, dir := range strs.Distinct(t.Files, path.Dir) {
		entries, _ := os.ReadDir(s.Abs(path.Join(t.Package, dir))) // it has just been listed
		for _, entry := range entries {
			if file := path.Join(dir, entry.Name()); entry.Type().IsRegular() && entry.Name()[0] != '.' && !isListed[file] && dir != "." {
				ignored = append(ignored, file)
			}
		}
	}
	return ignored
}

// trackedThoughIgnored asks git. Without that, or outside a repository, there are none.
func (s *session) trackedThoughIgnored(p *pipeline.Package) []string {
	cmd := exec.Command("git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--cached", "--ignored", "--exclude-per-directory=.gitignore")
	cmd.Dir = s.Abs(p.Path())
	listed, _ := cmd.Output()
	return strs.Where(strings.Split(string(listed), "\x00"), func(file string) bool {
		isHidden := strings.Contains("/"+file, "/.") && path.Base(file) != ".gitkeep"
		return file != "" && !isHidden && s.Exists(relpath.Join(p.Path(), file)) && !s.isInSubpackage(p.Path(), file)
	})
}

func (s *session) isInSubpackage(pkg, file string) bool {
	for dir, _ := relpath.Split(file); dir != ""; dir, _ = relpath.Split(dir) {
		isThere := func(name string) bool { return s.Exists(relpath.Join(pkg, dir+"/"+name)) }
		if slices.ContainsFunc([]string{"BUILD", "BUILD.bazel", pipeline.ConfigName}, isThere) {
			return true
		}
	}
	return false
}
