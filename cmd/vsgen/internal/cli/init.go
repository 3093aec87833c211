package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/cmake"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/proof"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/report"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/setup"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

func initCommand(in *invocation) (int, error) {
	if in.mode == "diff" {
		return 0, diag.Errorf(nil, "init has no -mode=diff").Fix("-mode=print shows the guess, and writes nothing.")
	}
	in.cacheHome = "off" // it must not keep what a draft comes to
	if in.setup || in.mode == "print" {
		in.startWorkspaceHere()
	}
	if _, err := in.root(); err != nil {
		return 0, diag.Errorf(nil, "this directory is in no Bazel workspace").
			Fix(`Run "vsgen init -setup" at the top of your project, which makes one. Before Bazel 7, run "touch WORKSPACE" there.`)
	}
	s, p, err := in.openOperand()
	if err != nil {
		return 0, err
	}
	setsUp := in.setup && in.mode != "print"
	if setsUp && in.from == nil && p.HasConfig() && p.Declaration() == nil {
		in.Stdout.printf("Kept %s, which exists.\n", relpath.Join(p.Path(), pipeline.ConfigName))
		return s.setUpAndUpdate(nil, "bazel test //"+relpath.Join(p.Path(), "..."))
	}
	t := s.treeOf(p)
	if err := s.checkCanInit(p, t); err != nil {
		return 0, err
	}
	modelOf := s.guessed
	if in.from != nil {
		modelOf = s.fromBuilds
	}
	d, err := modelOf(t)
	if err != nil {
		return 0, err
	}
	if d.Members != nil {
		return in.startWorkspace(d, setsUp)
	}
	if setsUp {
		return d.session.setUpAndUpdate(d, d.Next)
	}
	return ExitOK, in.offer(d)
}

// guessed returns the model that a tree's files suggest.
func (s *session) guessed(t tree.Tree) (*candidate, error) {
	if projects := scaffold.Projects(t); len(projects) > 0 {
		for i, dir := range projects {
			projects[i] = relpath.Join(t.Package, dir)
		}
		return nil, diag.Errorf(nil, "the code in %s belongs to projects below it: %s", relpath.Display(t.Package), spell.List(projects)).
			Fix(`Each is a package of its own. Run init for each, as in "vsgen init %s".`, projects[0])
	}
	c, err := s.in.firstThatHolds(t.Package, scaffold.Guesses(t))
	if err == nil {
		c.files, c.better = t.Files, cmake.Commands(t)
	}
	return c, err
}

// A candidate is a guess that has been evaluated without an error.
type candidate struct {
	draft.Guess
	// session sees the guess in the place of the package's file.
	session *session
	pkg     *pipeline.Package
	// files are all that the guess was made from.
	files []string
	// better holds the commands by which init would not have to guess, and proof what it has found if it did not.
	better []string
	proof  []proof.Result
}

func (d *candidate) account(style report.Style) string {
	if d.Members != nil {
		return report.Caveats(d.Caveats, style)
	}
	return report.New(d.pkg, d.session.Lookup).Account(report.Account{Files: d.files, Caveats: d.Caveats, Proof: d.proof}, style)
}

func (d *candidate) write() error {
	in := d.session.in
	account := d.account(in.style())
	for name, text := range d.Extra {
		if path := relpath.Join(d.pkg.Path(), name); d.session.Exists(path) && d.session.readText(path) != text {
			return diag.Errorf(nil, "init would write %s, which exists", path).Fix("Move it away first.")
		}
	}
	if err := d.pkg.CreateConfig([]byte(d.Source)); err != nil {
		return err
	}
	for name, text := range d.Extra {
		file := d.session.Abs(relpath.Join(d.pkg.Path(), name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o777), os.WriteFile(file, []byte(text), 0o666)); err != nil {
			return diag.Errorf(nil, "cannot write %s: %v", name, disk.Cause(err))
		}
	}
	in.Stdout.printf("%s", report.Better(d.better, in.style()))
	in.Stdout.printf("Wrote %s, for %s.\n%s", relpath.Join(d.pkg.Path(), pipeline.ConfigName), d.About, account)
	return nil
}

// offer writes or prints a draft, and says what the workspace lacks for it.
func (in *invocation) offer(d *candidate) error {
	needs := setup.NewNeeds()
	needs.Add(d.pkg)
	plan, err := d.session.planSetUpFor(needs)
	if err != nil { // the model is good all the same, and setup will say what is wrong
		plan = &setup.Plan{}
	}
	if in.mode == "print" {
		from := strs.Each(in.from, func(value string) string { return "-from " + spell.ShellWord(value) })
		next := strings.Join(slices.Concat([]string{"vsgen", "init"}, from, in.operands), " ")
		plain := report.Style{}
		in.Stdout.printf("%s", d.Source)
		in.Stderr.printf("%s%s%s%s", report.Better(d.better, plain), d.account(plain), report.SetUp(plan, false, plain), report.Next(next, plain))
		return nil
	}
	next := "vsgen && " + d.Next
	if plan.Changes() || err != nil {
		next = "vsgen setup && " + next
	}
	if err := d.write(); err != nil {
		return err
	}
	in.Stdout.printf("%s%s", report.SetUp(plan, false, in.style()), report.Next(next, in.style()))
	return nil
}

// setUpAndUpdate writes a draft, unless that is nil, then the set-up, and then the build files.
// It plans the set-up first, so that an error there leaves everything as it was.
func (s *session) setUpAndUpdate(d *candidate, next string) (int, error) {
	in := s.in
	plan, err := s.planSetUp()
	if err == nil && d != nil {
		err = d.write()
	}
	if err != nil {
		return 0, err
	}
	said, err := s.writeSetUp(plan)
	if err != nil {
		return 0, err
	}
	if d != nil || plan.Changes() {
		said += "\n" // before the line that says what is updated
	}
	in.Stdout.printf("%s", said)
	in.printDiagnostics(plan.Warnings)
	in.drafts = nil
	status, err := update(in)
	if status == ExitOK && err == nil {
		in.Stdout.printf("%s", report.Next(next, in.style()))
	}
	return status, err
}

func (s *session) checkCanInit(p *pipeline.Package, t tree.Tree) error {
	if why := s.Skips(p.Path()); why != "" {
		return diag.Errorf(nil, "vsgen would never read a %s there: %s", pipeline.ConfigName, why)
	}
	if d := p.Declaration(); d != nil && s.in.mode != "print" {
		return diag.Errorf(d.Site, "this declares %s a package already", p.Path()).
			Fix(`To give it a model of its own, exclude it here, or start from what "vsgen init -mode=print" shows.`)
	}
	if p.HasConfig() && s.in.mode != "print" {
		return p.CreateConfig(nil) // which refuses
	}
	return s.checkNotSourcesOfAnother(p, t.Files)
}

// firstThatHolds evaluates the guesses for a package, and returns the first without an error.
func (in *invocation) firstThatHolds(path string, guesses []draft.Guess) (*candidate, error) {
	var failure error = diag.Errorf(nil, "there are no source files in %s", relpath.Display(path)).
		Fix("Add some first, as in src/ and tests/, or name another directory.")
	var caveats []string
	for _, guess := range guesses {
		if guess.Members != nil {
			return in.workspaceThatHolds(path, guess)
		}
		in.drafts = map[string]string{path: guess.Source}
		s, p, err := in.openOperand()
		if err != nil {
			return nil, err
		}
		found := p.Check()
		failure = found.Err()
		if failure == nil {
			guess.Caveats = append(caveats, guess.Caveats...)
			return &candidate{Guess: guess, session: s, pkg: p}, nil
		}
		first := found[slices.IndexFunc(found, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error })]
		caveats = append(caveats, fmt.Sprintf("A model for %s was tried first, and had an error: %s.", guess.About, first.Message))
	}
	return nil, failure
}

// checkNotSourcesOfAnother keeps init from cutting files out of the package above.
func (s *session) checkNotSourcesOfAnother(p *pipeline.Package, files []string) error {
	above, err := s.enclosing(p.Path())
	if err != nil || above == nil || above.Path() == p.Path() {
		return err
	}
	pkg, _ := above.Model()
	if pkg == nil {
		return nil
	}
	dir, _ := relpath.Below(above.Path(), p.Path())
	for _, sourceSet := range pkg.SourceSets() {
		for _, set := range sourceSet.Sets() {
			if slices.ContainsFunc(files, func(file string) bool {
				return above.Lister().Barred(dir) == "" && above.Lister().Why(set, relpath.Join(dir, file)).Held
			}) {
				const format = "%s holds sources of //%s:%s, which a package here would take away"
				return diag.Errorf(nil, format, p.Path(), above.Path(), sourceSet.Name()).
					Fix("Edit %s instead, or first leave the directory out there.", relpath.Join(above.Path(), pipeline.ConfigName))
			}
		}
	}
	return nil
}
