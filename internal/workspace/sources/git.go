package sources

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// gitState is what a lister does about the files that git ignores.
type gitState struct {
	mode    gitMode
	ignored map[string]*workspace.Ignore // found by a scan, in the mode warnOfIgnored
	named   map[string]bool              // in srcs, and so wanted all the same
	listed  []string                     // those of ignored that went into a list
}

type gitMode int

const (
	keepIgnored gitMode = iota
	warnOfIgnored
	dropIgnored
)

// Configure has the lister go by a package's options. It must come before any listing.
func (l *Lister) Configure(options model.Options) {
	switch {
	case options.Gitignore == nil:
		l.git.mode = warnOfIgnored
	case *options.Gitignore:
		l.git.mode = dropIgnored
	}
}

func (g *gitState) name(file string) {
	if g.named == nil {
		g.named = map[string]bool{}
	}
	g.named[file] = true
}

// leavesToGit reports whether a scan passes over an entry of d, which is at path.
func (l *Lister) leavesToGit(d *workspace.Dir, e *workspace.Entry, path string) bool {
	if l.git.mode == keepIgnored || l.git.mode == warnOfIgnored && e.Kind != workspace.File {
		return false
	}
	rule := d.GitIgnored(e)
	if rule == nil || l.git.mode == dropIgnored {
		return rule != nil
	}
	if l.git.ignored == nil {
		l.git.ignored = map[string]*workspace.Ignore{}
	}
	l.git.ignored[path] = rule
	return false
}

// gitRule returns the rule by which a scan passes over a file, or nil.
func (l *Lister) gitRule(file string) *workspace.Ignore {
	if l.git.mode != dropIgnored {
		return nil
	}
	parent, name := relpath.Split(file)
	d := l.locate(parent, nil).dir
	if d == nil || d.Find(name) == nil {
		return nil
	}
	return d.GitIgnored(d.Find(name))
}

// Listing notes that labels go into a build file one by one, and returns them.
func (l *Lister) Listing(labels []string) []string {
	if len(l.git.ignored) == 0 {
		return labels
	}
	for _, text := range labels {
		if file, _ := label.Key(l.top.Path, text); l.git.ignored[file] != nil {
			l.git.listed = append(l.git.listed, file)
		}
	}
	return labels
}

// WarnOfIgnored gives one warning for all the listed files that a clone would lack.
func (l *Lister) WarnOfIgnored() {
	files := slices.DeleteFunc(slices.Sorted(slices.Values(l.git.listed)), func(file string) bool { return l.git.named[file] })
	files = slices.Compact(files)
	if len(files) == 0 {
		return
	}
	site := l.ConfigSite()
	rule := l.git.ignored[files[0]]
	l.reportOnce("git", diag.Warningf(site, "the build file lists what git ignores, and a fresh clone may lack: %s", spell.List(files)).
		See(rule.Site, "%q ignores %s", rule.Pattern, files[0]).
		Fix("Leave such files out with vsgen.options(gitignore = True), or keep them with gitignore = False."))
}
