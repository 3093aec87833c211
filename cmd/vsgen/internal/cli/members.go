package cli

import (
	"maps"
	"slices"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/report"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/manifest"
)

// A guess for a workspace is linked only once it is written, since until then its members are no packages.

// workspaceThatHolds evaluates the model of each member by itself.
func (in *invocation) workspaceThatHolds(path string, guess draft.Guess) (*candidate, error) {
	in.drafts = map[string]string{}
	for member, source := range guess.Members {
		in.drafts[manifest.Join(path, member)] = source
	}
	s, root, err := in.openOperand()
	if err != nil {
		return nil, err
	}
	for _, dir := range slices.Sorted(maps.Keys(in.drafts)) {
		p, err := s.Open(dir)
		if err != nil {
			return nil, err
		}
		if _, found := p.Model(); found.Err() != nil {
			return nil, found.Err()
		}
	}
	return &candidate{Guess: guess, session: s, pkg: root}, nil
}

// startWorkspace writes or prints such a guess, and goes on as for a model that exists.
func (in *invocation) startWorkspace(d *candidate, setsUp bool) (int, error) {
	if in.mode == "print" {
		in.Stdout.printf("%s\n# ==> %s <==\n%s", d.Source, scaffold.ConventionFile, d.Extra[scaffold.ConventionFile])
		in.Stderr.printf("%s", d.account(report.Style{}))
		return ExitOK, nil
	}
	if _, err := d.session.planSetUpFor(setup.NewNeeds()); err != nil && setsUp {
		return 0, err
	}
	if err := d.write(); err != nil {
		return 0, err
	}
	in.drafts = nil
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	if setsUp {
		return s.setUpAndUpdate(nil, d.Next)
	}
	in.Stdout.printf("%s", report.Next("vsgen setup && vsgen && "+d.Next, in.style()))
	return ExitOK, nil
}
