package cli

import (
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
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
	t := tree.Tree{Package: p.Path(), Files: p.Lister().All(""), Exists: s.Exists, Rules: p.HandWritten()}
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
	}
	return t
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
