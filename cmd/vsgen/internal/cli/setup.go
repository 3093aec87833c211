package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/report"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

func setupCommand(in *invocation) (int, error) {
	if in.mode == "print" {
		return 0, diag.Errorf(nil, "setup has no -mode=print").Fix("-mode=diff shows what it would do.")
	}
	in.startWorkspaceHere()
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	plan, err := s.planSetUp()
	if err != nil {
		return 0, err
	}
	status := ExitOK
	if in.mode == "diff" && !plan.IsManual {
		in.Stdout.printf("%s", plan.Diff())
		in.Stderr.printf("%s", strings.TrimPrefix(report.SetUp(&setup.Plan{Commands: plan.Commands}, false, report.Style{}), "\n"))
		if plan.Changes() {
			status = ExitStale
		}
	} else {
		said, err := s.writeSetUp(plan)
		if err != nil {
			return 0, err
		}
		in.Stdout.printf("%s", strings.TrimPrefix(said, "\n"))
	}
	in.printDiagnostics(plan.Warnings)
	return status, nil
}

// startWorkspaceHere makes the current directory the root, if there is none.
func (in *invocation) startWorkspaceHere() {
	if _, err := in.root(); err != nil {
		in.repoRoot = filepath.Clean(in.baseDir())
	}
}

// planSetUp works out what all the packages of the workspace need. An error in any model is an error of the plan.
func (s *session) planSetUp() (*setup.Plan, error) {
	needs := setup.NewNeeds()
	all := s.walk([]string{""}, true, visitor{dir: needs.AddDir, visit: func(p *pipeline.Package) result {
		found := p.Check()
		if found.Err() != nil {
			return result{found: slices.DeleteFunc(found, func(d *diag.Diagnostic) bool { return d.Severity != diag.Error })}
		}
		needs.Add(p)
		return result{}
	}})
	if err := all.diagnostics().Err(); err != nil {
		return nil, err
	}
	return s.planSetUpFor(needs)
}

func (s *session) planSetUpFor(needs *setup.Needs) (*setup.Plan, error) {
	return setup.NewPlan(s.Workspace(), needs, setup.Options{Release: rulesRelease(), Manifests: setup.Manifests(s.Abs("")), Force: s.in.force})
}

// writeSetUp carries out a plan, and returns what there is to say of it.
func (s *session) writeSetUp(plan *setup.Plan) (string, error) {
	isNew := !s.Exists(bzlmod.File) && !plan.IsManual
	if err := plan.Write(s.Workspace()); err != nil {
		return "", err
	}
	said := report.SetUp(plan, !plan.IsManual, s.in.style())
	if isNew {
		said = "\nMade " + bzlmod.File + ".\n" + said
	}
	return said, nil
}
