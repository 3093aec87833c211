package workspace

import (
	"bytes"
	"slices"
	"sync"

	"github.com/git-pkgs/gitignore"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// GitIgnoreFile is the name of the files that say what git ignores.
const GitIgnoreFile = ".gitignore"

// gitRules are the .gitignore files that bear on a directory: its own, and those
// above it in the workspace.
type gitRules struct {
	files   []gitFile // outermost first
	matcher func() *gitignore.Matcher
}

type gitFile struct {
	dir  string
	data []byte
}

var noGitRules = &gitRules{}

// withGitFile returns the rules for dir, which may have a file of its own.
func (w *Workspace) withGitFile(above *gitRules, dir string) *gitRules {
	// Git follows no link here, and passes over a file that it cannot read.
	path := relpath.Join(dir, GitIgnoreFile)
	if target, exists := w.disk.Link(path); !exists || target != "" {
		return above
	}
	data, _ := w.Read(path, MaxConfigSize)
	files := append(slices.Clip(above.files), gitFile{dir, bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))})
	return &gitRules{files, sync.OnceValue(func() *gitignore.Matcher {
		matcher := gitignore.New("")
		for _, file := range files {
			matcher.AddPatternsWithSource(file.data, file.dir, relpath.Join(file.dir, GitIgnoreFile))
		}
		return matcher
	})}
}

// gitRulesAbove returns the rules that a directory inherits, without listing any above it.
func (w *Workspace) gitRulesAbove(path string) *gitRules {
	if path == "" {
		return noGitRules
	}
	parent, _ := relpath.Split(path)
	return w.gitRules.Get(w.disk.Query, parent)
}

func (w *Workspace) readGitRules(dir string) *gitRules {
	return w.withGitFile(w.gitRulesAbove(dir), dir)
}

func (d *Dir) gitRules() *gitRules {
	if d.git != nil {
		return d.git
	}
	if d.parent != nil {
		d.git = d.parent.gitRules()
	} else {
		d.git = d.workspace.gitRulesAbove(d.Path)
	}
	if d.hasFile(GitIgnoreFile) {
		d.git = d.workspace.withGitFile(d.git, d.Path)
	}
	return d.git
}

// GitIgnored returns the line of a .gitignore that ignores an entry of d, or nil.
func (d *Dir) GitIgnored(e *Entry) *Ignore {
	if d.gitRules() == noGitRules {
		return nil
	}
	path := relpath.Join(d.Path, e.Name)
	if e.Kind == Directory && !e.Link { // to git a link is a file
		path += "/"
	}
	match := d.git.matcher().MatchDetail(path)
	if !match.Ignored {
		return nil
	}
	return &Ignore{Pattern: match.Pattern, Site: &diag.Site{File: match.Source, Line: match.Line}, OursAlone: true}
}
