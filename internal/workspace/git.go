package workspace

import (
	"bytes"
	"os"
	"slices"
	"sync"

	"github.com/git-pkgs/gitignore"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/model/diag"
)

// GitIgnoreFile is the name of the files that say what git ignores.
const GitIgnoreFile = ".gitignore"

// gitRules are the .gitignore files that bear on a directory: its own, and those
// above it in the workspace. Nothing is read until a question is asked. A nil
// *gitRules ignores nothing.
type gitRules struct {
	files   func() []gitFile // outermost first
	matcher func() *gitignore.Matcher
}

type gitFile struct {
	dir  string
	data []byte
}

// withGitFile returns the rules for dir, which may have a file of its own.
func (w *Workspace) withGitFile(above *gitRules, dir string) *gitRules {
	rules := &gitRules{}
	rules.files = sync.OnceValue(func() []gitFile {
		var files []gitFile
		if above != nil {
			files = slices.Clip(above.files())
		}
		// Git follows no link here, and passes over a file that it cannot read.
		path := relpath.Join(dir, GitIgnoreFile)
		if info, err := os.Lstat(w.Abs(path)); err != nil || !info.Mode().IsRegular() {
			return files
		}
		data, _ := w.Read(path, MaxConfigSize)
		return append(files, gitFile{dir, bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))})
	})
	rules.matcher = sync.OnceValue(func() *gitignore.Matcher {
		if len(rules.files()) == 0 {
			return nil
		}
		matcher := gitignore.New("")
		for _, file := range rules.files() {
			matcher.AddPatternsWithSource(file.data, file.dir, relpath.Join(file.dir, GitIgnoreFile))
		}
		return matcher
	})
	return rules
}

// gitRulesAbove returns the rules that a directory inherits, without listing any above it.
func (w *Workspace) gitRulesAbove(path string) *gitRules {
	if path == "" {
		return nil
	}
	parent, _ := relpath.Split(path)
	stored, ok := w.gitRules.Load(parent)
	if !ok {
		stored, _ = w.gitRules.LoadOrStore(parent, w.withGitFile(w.gitRulesAbove(parent), parent))
	}
	rules, _ := stored.(*gitRules)
	return rules
}

// GitIgnored returns the line of a .gitignore that ignores an entry of d, or nil.
func (d *Dir) GitIgnored(e *Entry) *Ignore {
	if d.git == nil || d.git.matcher() == nil {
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
