package sources

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
)

// An output is a file that a rule of the build file declares.
type output struct {
	rule string
	site *diag.Site
}

// Declare says that a rule generates a file. To Bazel its name then means that
// output, so whatever lies at its path is no source.
func (l *Lister) Declare(file, rule string, site *diag.Site) {
	if l.outputs == nil {
		l.outputs = map[string]output{}
	}
	l.outputs[file], l.hiders = output{rule, site}, nil
}

// Outputs yields the files that have been declared.
func (l *Lister) Outputs() iter.Seq[string] { return maps.Keys(l.outputs) }

// IsOutput reports whether a path has been declared.
func (l *Lister) IsOutput(path string) bool {
	_, generated := l.outputs[path]
	return generated
}

// IsSource reports whether a path names a file of the package that is no rule's output.
func (l *Lister) IsSource(path string) bool {
	return !l.IsOutput(path) && l.IsFile(path)
}

// sourcesUnder returns what a scan finds, less the outputs. The caller must not change the slice.
func (l *Lister) sourcesUnder(set model.Set, dir string) []string {
	files := l.scan(set, dir).files
	isOutput := func(file string) bool { return l.IsOutput(label.NameOf(file)) }
	if len(l.outputs) == 0 || !slices.ContainsFunc(files, isOutput) {
		return files
	}
	for _, file := range files {
		if isOutput(file) {
			l.warnOfLeftover(label.NameOf(file))
		}
	}
	return slices.DeleteFunc(slices.Clone(files), isOutput)
}

func (l *Lister) warnOfLeftover(file string) {
	out := l.outputs[file]
	d := diag.Warningf(out.site, "%s is an output of %s, so the file of that name is no source", l.inWorkspace(file), out.rule).
		Fix("Delete the file. To build with the output, name %q in a set's srcs.", ":"+file)
	l.reportOnce("output "+file, d)
}

// outputsUnder returns the outputs that a glob over dir must leave out. It does
// not depend on which have a file in their place, since that differs among clones.
func (l *Lister) outputsUnder(dir string) []string {
	var files []string
	for file := range l.outputs {
		if relpath.Within(dir, file) && !strings.ContainsAny(file, "*?") {
			files = append(files, file)
		}
	}
	slices.Sort(files)
	return files
}
