package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

// declarationsIn is a [workspace.Declarer]. The model gets no disk, since to list files it would have to know the packages below.
func (g *Generator) declarationsIn(w *workspace.Workspace, file string, source []byte) []summary.Declaration {
	result := g.config.EvaluateUnits.through(w, file, source, nil)
	if result.Package != nil && result.Diagnostics.Err() == nil {
		return result.Package.Declarations()
	}
	site := &diag.Site{File: file}
	broken := slices.DeleteFunc(result.Diagnostics, func(d *diag.Diagnostic) bool { return d.Severity != diag.Error })
	if len(broken) == 0 {
		broken = checkFinished(result, site)
	}
	return []summary.Declaration{{Site: site, Broken: broken}}
}

// sourceFor returns a VARIANTS.star that gives the model of a declared package, for an evaluator that knows only of files.
func sourceFor(d *summary.Declaration) []byte {
	file := d.File
	if strings.HasPrefix(file, ":") {
		file = "//" + d.Path + file
	}
	return fmt.Appendf(nil, "load(%q, %q)\n%s()\n", file, d.Function[0], strings.Join(d.Function, "."))
}
