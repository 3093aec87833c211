package sources

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Barred says why no set of the package can hold a file, or returns "".
func (l *Lister) Barred(file string) string {
	if at := l.locate(file, nil); at.barrier != nil {
		return at.barrier.reason
	}
	return ""
}

// A Verdict says whether a set holds a file, and which setting decides that.
type Verdict struct {
	Held bool
	// Reason is "" if the set does not draw from the file's directory.
	Reason string
	Site   *diag.Site
}

// Why returns the verdict of a set on a file that is not barred.
func (l *Lister) Why(set model.Set, file string) Verdict {
	for _, src := range set.Srcs() {
		if name, local := label.Key(l.top.Path, src); local && name == file {
			return Verdict{true, fmt.Sprintf("srcs has %q", src), set.Origin("srcs", src)}
		}
	}
	var verdict Verdict
	for _, dir := range set.Dirs() {
		if !verdict.Held && relpath.Within(dir, file) {
			verdict = l.whyUnder(set, dir, file)
		}
	}
	return verdict
}

func (l *Lister) whyUnder(set model.Set, dir, file string) Verdict {
	below, _ := relpath.Below(dir, file)
	include := set.Include()
	taking := slices.IndexFunc(orEverything(include), func(p string) bool { return glob.Includes(p, below) })
	if taking < 0 {
		if slices.ContainsFunc(orEverything(include), func(p string) bool { return glob.Matches(p, below) }) {
			return Verdict{false, "it is hidden, and no include names it with its dot", set.Origin("src_dirs", dir)}
		}
		return Verdict{false, "it matches none of include " + value.Strings(include...).String(), set.Origin("include", include[len(include)-1])}
	}
	if pattern := excludedBy(set.Exclude(), dir, file); pattern != "" {
		return Verdict{false, fmt.Sprintf("exclude has %q", pattern), set.Origin("exclude", pattern)}
	}
	if rule := l.gitRule(file); rule != nil {
		return Verdict{false, fmt.Sprintf("git ignores it by %q", rule.Pattern), rule.Site}
	}
	if out, generated := l.outputs[file]; generated {
		return Verdict{false, "its name is that of an output of " + out.rule, out.site}
	}
	if top := l.hidden(set)[label.OfFile(file)]; top != "" {
		return Verdict{false, label.NameOf(top) + " hides it, by overlay", set.Origin("overlay", "")}
	}
	reason := fmt.Sprintf("src_dirs has %q", relpath.Display(dir))
	if len(include) > 0 {
		reason += fmt.Sprintf(", and include has %q", include[taking])
	}
	if hidden := l.hides(set, file); len(hidden) > 0 {
		reason += ", and it hides " + spell.List(hidden)
	}
	return Verdict{true, reason, set.Origin("src_dirs", dir)}
}

// Strays returns the files that none of sets holds, under the package's
// top-level directories that some of them draws from.
func (l *Lister) Strays(sets []model.Set) []string {
	held, tops := map[string]bool{}, map[string]bool{}
	for _, set := range sets {
		for _, dir := range set.Dirs() {
			top, _, _ := strings.Cut(dir, "/")
			tops[top] = true
		}
		for _, src := range l.Set(set) {
			name, local := label.Key(l.top.Path, src)
			if top, _, nested := strings.Cut(name, "/"); local && nested {
				tops[top] = true
			}
			held[name] = held[name] || local
		}
	}
	var strays []string
	for top := range tops {
		strays = append(strays, slices.DeleteFunc(l.All(top), func(file string) bool { return held[file] })...)
	}
	slices.Sort(strays)
	return slices.Compact(strays)
}

// All returns the files under dir that are not hidden or barred, nor left to git.
func (l *Lister) All(dir string) []string {
	// What is wrong with files that no set takes is nobody's concern, so this
	// scan reports to a lister of its own.
	quiet := NewLister(l.top)
	quiet.git.mode = l.git.mode
	all := &scan{dir: dir, site: func() *diag.Site { return nil }}
	if at := quiet.locate(dir, nil); at.dir != nil {
		quiet.descend(all, at.dir, dir)
	}
	for i, file := range all.files {
		all.files[i] = strings.TrimPrefix(file, ":")
	}
	return all.files
}

// Subpackage returns the path in the workspace of the package below this one that holds a file, or "".
func (l *Lister) Subpackage(file string) string {
	if at := l.locate(file, nil); at.barrier != nil && at.barrier.subpackage != nil && at.barrier.path != file {
		return l.inWorkspace(at.barrier.path)
	}
	return ""
}

// SetsUnder returns every set that the elements are or own, those of plugins too.
func SetsUnder(elements ...*element.Element) []model.Set {
	var sets []model.Set
	for _, root := range elements {
		root.Walk(func(e *element.Element) {
			if e.Type().Is(model.SetType) {
				sets = append(sets, model.Set{Element: e})
			}
		})
	}
	return sets
}
