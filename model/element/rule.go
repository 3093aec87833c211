package element

import (
	"cmp"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
)

// A Phase is a step in the lifecycle of an element.
type Phase uint8

// The phases, in order.
const (
	Rules    Phase = iota // binds further rules; sees no values
	Language              // a set's defaults by its name
	Defaults
	Initial // what a layer rule gives, or the call that creates the element
	Configure
	VariantSelector
	LayerSelector
	UnitSelector
	Finalize
	Validate // runs in Tree.Close; only reads
)

var phaseNames = [...]string{
	Rules: "rules", Language: "language", Defaults: "defaults", Initial: "initial", Configure: "configure",
	VariantSelector: "variant", LayerSelector: "layer", UnitSelector: "unit", Finalize: "finalize", Validate: "validate",
}

func (p Phase) String() string { return phaseNames[p] }

// A Rule configures elements in one phase. It runs once for each, however many
// ways lead to it. A Rule must be registered once, and not changed afterwards.
type Rule struct {
	Phase Phase
	// Label names the call that made the rule, such as `variant("browser")`.
	Label string
	Site  *diag.Site
	// Where, if set, chooses the elements. It sees no values.
	Where func(*Element) (bool, error)
	// Keywords are merged into the subject before Action runs.
	Keywords Keywords
	// Inputs are paths of elements, which are finished before Action runs. See [Input].
	Inputs []string
	Action func(subject *Element, inputs []*Element) error
	// Needs and Run are like Inputs and Action, for inputs that may be properties or types too.
	Needs []Input
	Run   func(subject *Element, inputs []Found) error
	// Late decides about an element that has passed the rule's phase. It
	// returns an error, or nil to have the rule applied as soon as the element
	// is finished. Without it, such an element is an error.
	Late func(*Element) error

	order   order
	reached int
	// from is what the relative paths among the inputs start from, if not from the subject.
	from *Element
	// view is the one through which Keywords are merged.
	view *Type
}

func (r *Rule) runsCode() bool {
	return r.Action != nil || r.Run != nil || len(r.Inputs)+len(r.Needs) > 0
}

// Reached returns how many elements the rule has run on.
func (r *Rule) Reached() int { return r.reached }

// An order sorts rules by phase, and then as registered.
type order uint64

func firstOf(p Phase) order { return order(p) << 32 }

// A Group is a set of elements, present and future, that share rules. Groups
// keep the cost of finishing an element independent of the rules for others.
// The zero value is an empty group.
type Group struct {
	rules   []*Rule // by order
	phases  uint16  // a bit for each phase that has a rule
	members []*Element
}

func (g *Group) join(e *Element) {
	g.members = append(g.members, e)
	e.groups = append(e.groups, g)
}

// after returns the first rule of the group in phase that comes after cursor.
func (g *Group) after(cursor order, phase Phase) *Rule {
	if g == nil || g.phases&(1<<phase) == 0 {
		return nil
	}
	i, _ := slices.BinarySearchFunc(g.rules, max(cursor, firstOf(phase))+1, compareOrder)
	if i == len(g.rules) || g.rules[i].Phase != phase {
		return nil
	}
	return g.rules[i]
}

func compareOrder(r *Rule, o order) int { return cmp.Compare(r.order, o) }

// ForGroup registers a rule for the members of g.
func (t *Tree) ForGroup(g *Group, r *Rule) error { return t.register(g, r, g.members) }

// ForElement registers a rule for e alone.
func (t *Tree) ForElement(e *Element, r *Rule) error {
	if e.own == nil {
		e.own = &Group{}
		e.own.join(e)
	}
	return t.ForGroup(e.own, r)
}

// ForType registers a rule for every element of a type or view.
func (t *Tree) ForType(typ *Type, r *Rule) error {
	if err := t.Use(typ); err != nil {
		return err
	}
	typ = typ.public()
	if t.byType[typ] == nil {
		if t.byType == nil {
			t.byType = map[*Type]*Group{}
		}
		t.byType[typ] = &Group{}
	}
	var members []*Element
	if t.started {
		members = t.ofType(typ)
	}
	return t.register(t.byType[typ], r, members)
}

func (t *Tree) register(g *Group, r *Rule, members []*Element) error {
	if t.sealed {
		return t.CheckConfigurable("add " + r.Label)
	}
	if r.Phase > Validate {
		return diag.Errorf(r.Site, "%s has no phase that there is", r.Label)
	}
	if f := t.innermost(); f != nil && f.rule.Phase == Rules {
		r.from = f.subject
	}
	t.rules++
	r.order = firstOf(r.Phase) + order(t.rules)
	i, _ := slices.BinarySearchFunc(g.rules, r.order, compareOrder)
	g.rules = slices.Insert(g.rules, i, r)
	g.phases |= 1 << r.Phase
	if !t.started {
		return nil
	}
	return t.reachLate(r, members)
}

// reachLate deals with the members that have passed the phase of r.
func (t *Tree) reachLate(r *Rule, members []*Element) error {
	// Chosen up front: applying r to one may finish another, with r in its proper place.
	passed := slices.DeleteFunc(slices.Clone(members), func(e *Element) bool { return e.phase <= r.Phase || e.removed })
	for _, e := range passed {
		chosen, err := e.chosenBy(r)
		switch {
		case err != nil:
			return err
		case !chosen:
			continue
		case r.Phase == Rules && e.phase == Language && !e.busy:
			err = e.run(r, false) // nothing has happened to e since
		case r.Late == nil:
			err = tooLate(r, e)
		default:
			err, e.late = r.Late(e), append(e.late, r)
		}
		if err != nil {
			return err
		}
	}
	// All are queued before any runs, so a rule that r registers comes after it everywhere.
	for _, e := range passed {
		if err := e.runLate(); err != nil {
			return err
		}
	}
	return nil
}

func tooLate(r *Rule, e *Element) error {
	d := diag.Errorf(r.Site, "%s comes too late for %s, which has passed its %s phase", r.Label, e.Path(), r.Phase)
	if at := e.FinishedAt(); at != nil {
		d.See(at, "%s was needed here", e.root.path)
	}
	return d.Fix("Register the rule earlier, or for a later phase.")
}
