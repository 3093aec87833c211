package pipeline

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/base/relpath"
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
	// Removed names the generated rules that go.
	Removed []string

	generator *Generator
	dir       string
	target    string // Path with symbolic links resolved
}

// plan works out the build file. It returns nil if the diagnostics hold an error.
func (l *linked) plan() (*Plan, diag.List) {
	rules, found := l.render()
	if found.Err() != nil {
		return nil, found
	}
	plan := &Plan{Path: l.buildPath(), Old: l.build.Text(), generator: l.generator, dir: l.Path()}
	fail := func(err error) (*Plan, diag.List) {
		return nil, append(found, diag.From(err, &diag.Site{File: plan.Path})...)
	}
	if l.buildErr != nil {
		return fail(fmt.Errorf("cannot read the file: %w", l.buildErr))
	}
	if rival, exists := l.rival(); exists {
		if l.model != nil {
			return fail(sharedWith(rival))
		}
		plan.New = plan.Old // the generated rules are the other's
		return plan, found
	}
	var notes diag.List
	l.build.IsUntouched = l.generator.engine.Noted(plan.dir) == xxhash.Sum64(plan.Old)
	plan.New, notes = l.build.Merge(rules)
	plan.Provisional, plan.Removed = l.build.Misread, l.build.Removed
	found = append(found, notes...)
	switch {
	case found.Err() != nil:
		return nil, found
	case !plan.Changed():
		if l.IsManaged() {
			plan.noteLeft()
		}
		return plan, found
	}
	if err := plan.checkWritable(l.dir); err != nil {
		return fail(fmt.Errorf("cannot write the file: %w", err))
	}
	if l.model == nil {
		found = append(found, l.noteConfigGone(plan))
	}
	return plan, found
}

// noteLeft tells later runs what vsgen has left in the file. While it is just so, no hand edit is at stake.
func (p *Plan) noteLeft() { p.generator.engine.Note(p.dir, xxhash.Sum64(p.New)) }

func (d *directory) noteConfigGone(plan *Plan) *diag.Diagnostic {
	const format = "the generated rules go, since there is no %s here any more, and none declares the package"
	note := diag.Notef(&diag.Site{File: plan.Path}, format, ConfigName)
	if e := d.dir.FindFolded(ConfigName); e != nil {
		note.Fix("If %s is meant to be it, rename that.", e.Name)
	} else if isBlank(plan.New) {
		note.Fix("That leaves the file empty, and it can be deleted. While it is there, a package above cannot use these sources.")
	}
	return note
}

func (p *Plan) checkWritable(dir *workspace.Dir) (err error) {
	name, _ := dir.BuildFile()
	switch e := dir.Find(name); {
	case len(p.New) > workspace.MaxBuildSize:
		return fmt.Errorf("it would pass the file size limit of %d MiB", workspace.MaxBuildSize>>20)
	case e != nil && e.Kind != workspace.File:
		return errors.New("something that is no file has its name; remove that, or pass -build_file_name")
	case e != nil && e.Link:
		p.target, err = dir.Workspace().Resolve(p.Path)
	case dir.Linked():
		p.target, err = dir.Workspace().Resolve(dir.Path)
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
	switch name := p.generator.Abs(p.target); {
	case !p.Changed():
		return nil
	case p.Old == nil:
		err = atomicfile.Create(name, p.New)
	default:
		err = atomicfile.Replace(name, p.Old, p.New)
	}
	if err == nil {
		p.noteLeft()
		return nil
	}
	d := diag.Errorf(&diag.Site{File: p.Path}, "cannot write the file: %v", disk.Cause(err))
	if errors.Is(err, atomicfile.ErrChanged) {
		return d.Fix("The change is intact. Run vsgen again.")
	}
	return d.Fix("The file is as it was.")
}
