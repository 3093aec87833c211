package pipeline

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/internal/buildfile/render"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

// A Plan is what a build file is, and what it should be. Checking and writing
// both go by it, so they cannot disagree.
type Plan struct {
	// Path is the build file's, in the workspace.
	Path string
	// Old is nil if the file does not exist.
	Old, New []byte
	// Provisional says that linking took a hand edit for vsgen's work, and should
	// have another look once the file is written.
	Provisional bool

	workspace *workspace.Workspace
	target    string // Path with symbolic links resolved
	memory    *memory
	dir       string
}

// Check takes the package through every stage before the merge, and returns what
// is wrong or doubtful about it.
func (p *Package) Check() diag.List {
	_, found := p.render()
	return found
}

func (p *Package) render() ([]*merge.Rule, diag.List) {
	pkg, found := p.Model()
	if pkg == nil {
		return nil, found
	}
	if err := label.CheckPackage(p.Path()); err != nil {
		site := &diag.Site{File: relpath.Join(p.Path(), ConfigName)}
		found = append(found, diag.Warningf(site, "this directory cannot be a package: %v", err).
			Fix("Rename it. Until then, //... leaves out its targets."))
	}
	linked := p.link()
	rules, more := render.Rules(render.Input{
		Model: pkg, Targets: withoutImplied(linked, p.survey()), Replaced: linked.replaced,
		Lister: p.lister, Labels: p.labels, Lookup: p.lookup, Module: p.generator.workspace.Repositories().Module,
	})
	return rules, slices.Concat(found, more, linked.found)
}

// Plan works out the package's build file. It returns nil if the diagnostics
// hold an error.
func (p *Package) Plan() (*Plan, diag.List) {
	rules, found := p.render()
	if found.Err() != nil {
		return nil, found
	}
	name, _ := p.dir.BuildFile()
	file, isManaged := p.buildFile(), p.IsManaged()
	p.build = nil // a later plan reads it again
	plan := &Plan{Path: p.buildPath(), Old: file.Text(), workspace: p.dir.Workspace(), memory: p.generator.memory, dir: p.Path()}
	fail := func(err error) (*Plan, diag.List) {
		return nil, append(found, diag.From(err, &diag.Site{File: plan.Path})...)
	}
	if p.buildErr != nil {
		return fail(fmt.Errorf("cannot read the file: %w", p.buildErr))
	}
	if rival, exists := p.rival(); exists {
		if p.model != nil {
			return fail(sharedWith(rival))
		}
		plan.New = plan.Old // the generated rules are the other's
		return plan, found
	}
	var notes diag.List
	file.IsUntouched = plan.memory.hasLeft(plan.dir, plan.Old)
	plan.New, notes = file.Merge(rules)
	plan.Provisional = file.Misread
	found = append(found, notes...)
	if found.Err() != nil {
		return nil, found
	}
	if !plan.Changed() {
		if !p.buildFileIsLink() { // or the next run would not see it as a rival
			p.current = &Current{Path: p.Path(), HasConfig: p.HasConfig(), IsManaged: isManaged, Found: found}
		}
		if isManaged {
			plan.memory.leave(plan.dir, plan.Old)
		}
		return plan, found
	}
	if err := plan.checkWritable(p.dir, name); err != nil {
		return fail(fmt.Errorf("cannot write the file: %w", err))
	}
	if p.model == nil {
		found = append(found, p.noteConfigGone(plan))
	}
	return plan, found
}

func (p *Package) noteConfigGone(plan *Plan) *diag.Diagnostic {
	d := diag.Notef(&diag.Site{File: plan.Path}, "the generated rules go, since there is no %s here any more", ConfigName)
	if e := p.dir.FindFolded(ConfigName); e != nil {
		d.Fix("If %s is meant to be it, rename that.", e.Name)
	} else if isBlank(plan.New) {
		d.Fix("That leaves the file empty, and it can be deleted. While it is there, a package above cannot use these sources.")
	}
	return d
}

func (p *Plan) checkWritable(dir *workspace.Dir, name string) (err error) {
	switch e := dir.Find(name); {
	case len(p.New) > workspace.MaxBuildSize:
		return fmt.Errorf("it would pass the file size limit of %d MiB", workspace.MaxBuildSize>>20)
	case e != nil && e.Kind != workspace.File:
		return errors.New("something that is no file has its name; remove that, or pass -build_file_name")
	case e != nil && e.Link:
		p.target, err = p.workspace.Resolve(p.Path)
	case dir.Linked():
		p.target, err = p.workspace.Resolve(dir.Path)
		p.target = relpath.Join(p.target, name)
	default:
		p.target = p.Path
	}
	return err
}

// Changed reports whether the file is out of date.
func (p *Plan) Changed() bool { return !bytes.Equal(p.Old, p.New) }

// Diff returns the change as a unified diff, for patch -p0 at the workspace's root.
func (p *Plan) Diff() string {
	from, to := diffName(p.Path), diffName(p.Path)
	if p.Old == nil {
		from = "/dev/null"
	}
	return udiff.Unified(from, to, string(p.Old), string(p.New))
}

// diffName ends a name with a tab where patch would take a space for its end.
func diffName(path string) string {
	if strings.Contains(path, " ") {
		return path + "\t"
	}
	return path
}

// Write replaces the file atomically, if it is out of date. It refuses if the
// file has been changed since the plan was made.
func (p *Plan) Write() error {
	var err error
	switch name := p.workspace.Abs(p.target); {
	case !p.Changed():
		return nil
	case p.Old == nil:
		err = atomicfile.Create(name, p.New)
	default:
		err = atomicfile.Replace(name, p.Old, p.New)
	}
	if err == nil {
		p.memory.leave(p.dir, p.New)
		return nil
	}
	d := diag.Errorf(&diag.Site{File: p.Path}, "cannot write the file: %v", disk.Cause(err))
	if errors.Is(err, atomicfile.ErrChanged) {
		return d.Fix("The change is intact. Run vsgen again.")
	}
	return d.Fix("The file is as it was.")
}
