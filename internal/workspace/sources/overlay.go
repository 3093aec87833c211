package sources

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
)

// hidden returns the files of a set with overlay that another hides, each with
// that other. Both are labels.
func (l *Lister) hidden(set model.Set) map[string]string {
	if !set.Overlay() {
		return nil
	}
	if known, ok := l.hiders[set.Element]; ok {
		return known
	}
	hiders, topmost := map[string]string{}, map[string]string{}
	generated := l.generatedIn(set)
	for _, dir := range slices.Backward(set.Dirs()) {
		for _, file := range slices.Concat(l.sourcesUnder(set, dir), generated) {
			below, isBelow := relpath.Below(dir, label.NameOf(file))
			switch top, taken := topmost[below]; {
			case !isBelow:
			case !taken:
				topmost[below] = file
			case label.NameOf(top) != label.NameOf(file):
				hiders[file] = top
			}
		}
	}
	if l.hiders == nil {
		l.hiders = map[*element.Element]map[string]string{}
	}
	l.hiders[set.Element] = hiders
	return hiders
}

// generatedIn returns the labels of the package's files that a set names by label, or by the rule that declares them.
func (l *Lister) generatedIn(set model.Set) []string {
	var files []string
	for _, src := range set.Srcs() {
		name, isLocal := label.Key(l.top.Path, src)
		if !isLocal || !label.Is(src) {
			continue
		}
		files = append(files, src)
		for file, out := range l.outputs {
			if out.rule == name {
				files = append(files, ":"+file)
			}
		}
	}
	slices.Sort(files)
	return files
}

// under returns the labels of a set's files under one of its directories. The
// caller must not change the slice.
func (l *Lister) under(set model.Set, dir string) []string {
	files, hidden := l.sourcesUnder(set, dir), l.hidden(set)
	if len(hidden) == 0 {
		return files
	}
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return hidden[file] != "" })
}

// hiddenUnder returns the paths of the hidden files under dir, sorted.
func (l *Lister) hiddenUnder(set model.Set, dir string) []string {
	var files []string
	for file := range l.hidden(set) {
		if path := label.NameOf(file); relpath.Within(dir, path) {
			files = append(files, path)
		}
	}
	slices.Sort(files)
	return files
}

// hides returns the paths of the files that one hides, sorted.
func (l *Lister) hides(set model.Set, file string) []string {
	var files []string
	for hidden, top := range l.hidden(set) {
		if label.NameOf(top) == file {
			files = append(files, label.NameOf(hidden))
		}
	}
	slices.Sort(files)
	return files
}
