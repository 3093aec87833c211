package element

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
)

// A frame is an action under way.
type frame struct {
	subject *Element
	rule    *Rule
	late    bool
	// isWhere says that the rule is only asked whether it applies.
	isWhere bool
}

func (f *frame) seesNoValues() bool { return f.isWhere || f.rule.Phase == Rules }

// A demand is a request to finish an element.
type demand struct {
	element *Element
	site    *diag.Site
	by      *Element // the subject of the action that asked, or nil
}

func (t *Tree) innermost() *frame {
	if len(t.running) == 0 {
		return nil
	}
	return &t.running[len(t.running)-1]
}

// Finish runs the rules of e through [Finalize], unless that is done.
func (e *Element) Finish() error {
	if e.finished() {
		return nil
	}
	d := demand{element: e, site: e.tree.here.Site()}
	if f := e.tree.innermost(); f != nil {
		d.by = f.subject
	}
	return e.tree.satisfy(d)
}

func (e *Element) finished() bool { return e.phase > Finalize && (!e.root.busy || e != e.root) }

// FinishedAt returns the position that first needed the element's root, if any did.
func (e *Element) FinishedAt() *diag.Site { return e.root.finishedAt }

func (t *Tree) satisfy(d demand) error {
	e := d.element
	if e.finished() {
		return nil
	}
	if !t.open {
		return t.checkOpen("read " + e.Path())
	}
	if err := cmp.Or(t.failure, t.announce()); err != nil {
		return err
	}
	if err := t.settleReferences(e, d.site); err != nil || e.finished() {
		return err
	}
	if len(t.demands) >= maxDemands {
		return diag.Errorf(d.site, "finishing %s passes the limit of %d elements that wait for one another", e.Path(), maxDemands).
			Fix("Shorten the chain of inputs.")
	}
	t.demands = append(t.demands, d)
	defer func() { t.demands = t.demands[:len(t.demands)-1] }()

	if !e.root.busy {
		return t.advanceRoot(e.root, Finalize, d.site)
	}
	if e.busy {
		return t.cycle()
	}
	if owner, r := e.awaitedRule(); r != nil {
		return diag.Errorf(d.site, "%s cannot be finished yet: %s may still configure it", e.Path(), reader{subject: owner, rule: r}).
			See(r.Site, "that is registered here").Fix("Read it in finalize, or name only the property that you need as an input.")
	}
	return e.advance(Finalize)
}

// advanceRoot takes a root through a phase for the sake of site, unless it is past that or under way.
func (t *Tree) advanceRoot(root *Element, through Phase, site *diag.Site) error {
	if root.busy || root.phase > through {
		return nil
	}
	root.finishedAt = cmp.Or(root.finishedAt, site)
	if err := root.advance(through); err != nil || through < Finalize {
		return err
	}
	return root.checkMandatoryBelow()
}

// awaitedRule returns one that an owner of e has still to run, or to end, before finalize. If there
// is none, e can be finished ahead of its siblings while its root is under way.
func (e *Element) awaitedRule() (*Element, *Rule) {
	for owner := e.owner; owner != nil; owner = owner.owner {
		if i := slices.IndexFunc(e.tree.running, func(f frame) bool { return f.subject == owner && f.rule.Phase < Finalize }); i >= 0 {
			return owner, e.tree.running[i].rule
		}
		for phase := owner.phase; phase < Finalize; phase++ {
			if len(owner.owed) > 0 {
				return owner, owner.owed[0]
			}
			if r, _ := owner.nextRule(phase); r != nil {
				return owner, r
			}
		}
	}
	return nil, nil
}

// canFinishNow reports whether e, whose root is under way, can be finished.
func (e *Element) canFinishNow() bool {
	_, awaited := e.awaitedRule()
	return !e.busy && awaited == nil
}

// cycle describes the demands that lead from an element back to itself.
func (t *Tree) cycle() error {
	last := t.demands[len(t.demands)-1]
	start := slices.IndexFunc(t.demands, func(d demand) bool { return d.by != nil && d.by.root == last.element.root })
	steps := t.demands[max(start, 0):]
	path := []string{last.element.Path()}
	if steps[0].by != nil {
		path[0] = steps[0].by.Path()
	}
	d := diag.Errorf(last.site, "")
	for _, step := range steps {
		by := "the package"
		if step.by != nil {
			by = step.by.Path()
		}
		path = append(path, step.element.Path())
		d.See(step.site, "%s needs %s", by, step.element.Path())
	}
	d.Message = "cycle between elements: " + strings.Join(path, " -> ")
	if steps[0].by != nil && len(steps) == 1 {
		return d.Fix("An element is finished after all that it owns. Name only the property that you need as an input, as in \".owner.name\".")
	}
	return d.Fix("Drop one of these inputs, or do the reading in a validate rule.")
}

// advance takes e through a phase. An owner's defaults and finalize come after
// its children's, so that it has the last word; in between it goes first, so
// that the children it creates and those it has see the same order.
func (e *Element) advance(through Phase) error {
	if e.phase > through || e.busy {
		return nil
	}
	e.busy, e.tree.started = true, true
	defer func() { e.busy = false }()
	if !e.begun {
		e.begun = true
		if err := e.growChildren(); err != nil {
			return err
		}
	}
	for ; e.phase <= through; e.phase++ {
		if err := e.runPhase(); err != nil {
			return err
		}
	}
	return e.runLate()
}

// runLate runs the late rules that wait for e, if it is finished.
func (e *Element) runLate() error {
	for len(e.late) > 0 && e.phase > Finalize {
		r := e.late[0]
		e.late = e.late[1:]
		if err := e.run(r, true); err != nil {
			return err
		}
	}
	return nil
}

func (e *Element) runPhase() error {
	if e.phase == Language || e.phase == Finalize {
		if err := e.advanceChildren(max(e.phase, Defaults)); err != nil {
			return err
		}
	}
	for {
		for r := e.takeRule(e.phase); r != nil; r = e.takeRule(e.phase) {
			if err := e.runIfChosen(r); err != nil {
				return err
			}
		}
		registered := e.tree.rules
		if err := e.advanceChildren(e.phase); err != nil || registered == e.tree.rules {
			return err
		}
	}
}

func (e *Element) advanceChildren(through Phase) error {
	for i := 0; i < len(e.children); i++ { // rules may add children
		if err := e.children[i].advance(through); err != nil {
			return err
		}
	}
	return nil
}

// nextRule returns the first rule of a phase that e has not had, and the cursor to move past it.
func (e *Element) nextRule(phase Phase) (*Rule, *order) {
	for i := range e.broader {
		m := &e.broader[i]
		if r := m.group.after(m.cursor, phase); r != nil {
			return r, &m.cursor
		}
	}
	var next *Rule
	consider := func(g *Group) {
		if r := g.after(e.cursor, phase); r != nil && (next == nil || r.order < next.order) {
			next = r
		}
	}
	for _, g := range e.groups {
		consider(g)
	}
	if len(e.tree.byType) > 0 {
		for typ := e.typ; typ != nil; typ = typ.base {
			consider(e.tree.byType[typ])
		}
		for _, view := range e.tree.views {
			if view.base == nil && e.typ.Is(view) {
				consider(e.tree.byType[view])
			}
		}
	}
	return next, &e.cursor
}

// takeRule is nextRule for a rule that is about to run.
func (e *Element) takeRule(phase Phase) *Rule {
	if len(e.owed) > 0 {
		r := e.owed[0]
		e.owed = e.owed[1:]
		return r
	}
	r, cursor := e.nextRule(phase)
	if r != nil {
		*cursor = r.order
	}
	return r
}

func (e *Element) runIfChosen(r *Rule) error {
	if chosen, err := e.chosenBy(r); !chosen || err != nil {
		return err
	}
	return e.run(r, false)
}

func (e *Element) chosenBy(r *Rule) (bool, error) {
	if r.Where == nil {
		return true, nil
	}
	defer e.tree.enter(frame{subject: e, rule: r, isWhere: true}).leave()
	return r.Where(e)
}

func (t *Tree) enter(f frame) *Tree {
	t.running = append(t.running, f)
	return t
}

func (t *Tree) leave() { t.running = t.running[:len(t.running)-1] }

func (e *Element) run(r *Rule, late bool) (err error) {
	defer func() { e.tree.failure = cmp.Or(e.tree.failure, err) }()
	r.reached++
	inputs, needed, err := e.inputsOf(r)
	if errors.Is(err, errSkip) {
		return nil
	} else if err != nil {
		return err
	}
	f := frame{subject: e, rule: r, late: late}
	if outer := e.tree.innermost(); outer != nil && outer.subject.root == e.root {
		f.late = f.late || outer.late
	}
	defer e.tree.enter(f).leave()
	w := writer{subject: e, rule: r, site: r.Site, late: f.late}
	if err := w.mergeKeywords(e, r.view, r.Keywords); err != nil {
		return err
	}
	if r.Action != nil {
		err = r.Action(e, inputs)
	}
	if r.Run != nil && err == nil {
		err = r.Run(e, needed)
	}
	return err
}
