package element

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
)

// A baseDirCall is a call that gives a base_dir, by its position and that directory.
type baseDirCall struct {
	file         string
	line, column int
	dir          string
}

// A baseDirUse is what has come of a [baseDirCall], for all elements so far.
type baseDirUse struct {
	dir     string
	site    *diag.Site
	applied bool
}

// mergeKeywords is merge for a whole call, whose base_dir must apply to something.
func (w *writer) mergeKeywords(e *Element, view *Type, keywords Keywords) error {
	w.baseDir = keywords.BaseDir
	if w.baseDir != "" {
		w.use = e.tree.useOf(w.baseDir, w.site)
	}
	return w.merge(e, view, keywords.Values)
}

func (t *Tree) useOf(dir string, site *diag.Site) *baseDirUse {
	call := baseDirCall{dir: dir}
	if site != nil {
		call = baseDirCall{site.File, site.Line, site.Column, dir}
	}
	if t.baseDirs[call] == nil {
		if t.baseDirs == nil {
			t.baseDirs = map[baseDirCall]*baseDirUse{}
		}
		t.baseDirs[call] = &baseDirUse{dir: dir, site: site, applied: path.Clean(dir) == "."}
	}
	return t.baseDirs[call]
}

// convert is [Spec.convert], and notes whether the base_dir made a difference.
func (w *writer) convert(e *Element, spec *Spec, v value.Value) (value.Value, error) {
	converted, err := spec.convert(Scope{e, w.baseDir}, v)
	if err == nil && w.use != nil && !w.use.applied {
		without, failure := spec.convert(Scope{Element: e}, v)
		w.use.applied = failure != nil || !value.Equal(converted, without)
	}
	return converted, err
}

// Warnings returns what is doubtful about the rules that have run, but no error.
func (t *Tree) Warnings() diag.List {
	var found diag.List
	for _, use := range t.baseDirs {
		if !use.applied {
			found = append(found, diag.Warningf(use.site, "base_dir %q has nothing to apply to: this call names no directory or file", use.dir).
				Fix("It holds for the keywords beside it alone. In a function, give it to s.configure(base_dir = ..., sets = ...)."))
		}
	}
	slices.SortFunc(found, func(a, b *diag.Diagnostic) int { return strings.Compare(a.Error(), b.Error()) })
	return found
}
