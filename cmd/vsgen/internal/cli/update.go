package cli

import (
	"slices"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model/diag"
)

func check(in *invocation) (int, error) {
	in.mode = "diff"
	return update(in)
}

func update(in *invocation) (int, error) {
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	all, found, err := s.walkOperands(in.updater())
	if err != nil {
		return 0, err
	}
	more, err := in.revisit(all)
	if err != nil {
		return 0, err
	}
	ofWorkspace := s.checkWorkspace(all)
	in.printDiagnostics(ofWorkspace)
	found = slices.Concat(found, more, ofWorkspace)
	failed := slices.ContainsFunc(found, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error })
	for _, r := range all.results {
		if in.mode == "print" && all.configured.Load() > 1 && r.output != "" {
			in.Stdout.printf("# ==> //%s <==\n", r.path)
		}
		in.Stdout.printf("%s", r.output)
	}
	stale := all.staleFiles()
	switch {
	case stale == "":
	case in.mode == "fix":
		in.Stdout.printf("Updated %s.\n", stale)
	case in.mode == "diff":
		in.Stderr.printf("Out of date: %s. Run vsgen to update.\n", stale)
	}
	switch {
	case failed:
		return ExitError, nil
	case in.mode == "diff" && stale == "" && all.configured.Load() == 0:
		return 0, diag.Errorf(nil, "nothing was checked").
			Fix("Name a package with a %s, a directory above one, or a file of one.", pipeline.ConfigName)
	case stale != "" && (in.mode == "diff" || in.failOnChange), in.strict && slices.ContainsFunc(found, isWarning):
		return ExitStale, nil
	}
	return ExitOK, nil
}

// checkWorkspace returns what is doubtful after an update, outside the packages that it has been through.
func (s *session) checkWorkspace(all *survey) diag.List {
	isRemoved := map[label.Ref]bool{}
	for _, r := range all.results {
		for _, name := range r.removed {
			isRemoved[label.Ref{Package: r.path, Name: name}] = true
		}
	}
	found := setup.CheckCopy(s.Workspace(), rulesRelease())
	if len(isRemoved) == 0 {
		return found
	}
	uses := s.UsesOf(func(ref label.Ref) bool { return isRemoved[ref] && !s.Exists(relpath.Join(ref.Package, ref.Name)) })
	return append(elsewhereThan(all.diagnostics(), uses), found...)
}

// elsewhereThan returns those of found at whose positions nothing has been said.
func elsewhereThan(said, found diag.List) diag.List {
	isSaid := map[string]bool{}
	for _, d := range said {
		isSaid[d.Site.String()] = true
	}
	return slices.DeleteFunc(found, func(d *diag.Diagnostic) bool { return isSaid[d.Site.String()] })
}

// revisit updates the packages with provisional results once more, and prints and
// returns the diagnostics that are new.
func (in *invocation) revisit(all *survey) (diag.List, error) {
	var paths []string
	said := map[string]bool{}
	for _, r := range all.results {
		if r.provisional {
			paths = append(paths, r.path)
			for _, d := range r.found {
				said[d.Message] = true
			}
		}
	}
	if paths == nil {
		return nil, nil
	}
	s, err := in.newSession()
	if err != nil {
		return nil, err
	}
	found := slices.DeleteFunc(s.walk(paths, false, in.updater()).diagnostics(), func(d *diag.Diagnostic) bool { return said[d.Message] })
	in.printDiagnostics(found)
	return found, nil
}

func isWarning(d *diag.Diagnostic) bool { return d.Severity == diag.Warning }

func (in *invocation) updater() visitor {
	if in.mode == "print" {
		return visitor{visit: printed}
	}
	return visitor{update: in.carryOut}
}

// printed gives a package's build file as it should be.
func printed(p *pipeline.Package) result {
	plan, found := p.Plan()
	if plan == nil || !p.HasConfig() && !plan.Changed() {
		return result{found: found}
	}
	return result{found: found, output: string(plan.New)}
}

// carryOut writes a build file that is out of date, or shows how it would change.
func (in *invocation) carryOut(u *pipeline.Update) result {
	r := result{found: u.Found}
	switch plan := u.Plan; {
	case plan == nil:
	case in.mode == "diff":
		r.file, r.output, r.removed = plan.Path, plan.Diff(), plan.Removed
	default:
		if err := plan.Write(); err != nil {
			return result{found: diag.From(err, nil)}
		}
		r.file, r.provisional, r.removed = plan.Path, plan.Provisional, plan.Removed
	}
	return r
}

// staleFiles names the build files that were out of date, or counts them. It is "" for none.
func (s *survey) staleFiles() string {
	var files []string
	for _, r := range s.results {
		if r.file != "" {
			files = append(files, r.file)
		}
	}
	switch len(files) {
	case 0:
		return ""
	case 1:
		return files[0]
	}
	return spell.Count(len(files), "build file")
}
