package pipeline

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/link/handwork"
	"github.com/vsgen/vsgen/internal/link/share"
	"github.com/vsgen/vsgen/model/diag"
)

// summarize joins the model's targets with what people have written in the build file.
func (p *evaluated) summarize() *summary.Package {
	s := &summary.Package{Path: p.Path(), Absent: !p.dir.IsPackage()}
	survey := p.survey
	switch {
	case p.model != nil:
		s = p.model.Summary()
		s.Path = p.Path()
		if p.model.Options().Share {
			share.Describe(s, p.model, p.lister, survey)
		}
	case p.HasConfig():
		// Its build file will stay as it is, so that is what Bazel will see.
		s.NoExports, survey = brokenPackage(p.Path(), p.found), p.build.AsItStands()
		s.Opaque = true
	default:
		d := diag.Errorf(nil, "cannot depend on a variant of //%s: it has no %s", p.Path(), ConfigName)
		s.NoExports = diag.List{d.Fix("Depend on its targets by their labels.")}
	}
	handwork.LayOver(s, survey, p.generator.workspace)
	return s
}

func brokenPackage(path string, found diag.List) diag.List {
	d := diag.Errorf(nil, "cannot depend on //%s, which has an error", path)
	if i := slices.IndexFunc(found, func(cause *diag.Diagnostic) bool { return cause.Severity == diag.Error }); i >= 0 {
		d.See(found[i].Site, "%s", found[i].Message)
	}
	return diag.List{d}
}

// skipped returns the summary of a directory that vsgen leaves alone.
func skipped(path, why string) *summary.Package {
	return &summary.Package{Path: path, Opaque: true, NoExports: diag.List{diag.Errorf(nil, "cannot depend on //%s: %s", path, why)}}
}

// missing returns a directory that cannot be listed, given why, and what is wrong with its path if anything is.
func missing(path string, listErr, pathErr error) *evaluated {
	d := diag.Errorf(nil, "cannot depend on //%s: %v", path, cmp.Or(pathErr, listErr))
	return &evaluated{found: problemWith(listErr), summary: &summary.Package{Path: path, Absent: true, NoExports: diag.List{d}}}
}

// problemWith returns what a walk says of an error in listing a directory. One that is not there has only just been removed.
func problemWith(err error) diag.List {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return diag.From(err, nil)
}
