package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Explain returns the report of "vsgen explain" for a target or a top-level
// element, or for the property at a dotted path in it.
func (p Package) Explain(name, path string, style Style) (string, error) {
	x := &explainer{Package: p, style: style}
	targets := p.targets
	for _, root := range p.roots[name] {
		// A target goes before an element of the user's own with its name.
		isOwn := root.Path() == root.Name()
		if !isOwn || targets[name] == nil {
			if !isOwn {
				x.target = targets[root.Name()]
			}
			err := x.root(root, path)
			return x.String(), err
		}
	}
	x.target = targets[name]
	if x.target == nil {
		known := slices.Sorted(maps.Keys(targets))
		for _, root := range p.Model.Elements().Roots() {
			known = append(known, root.Path())
		}
		return "", diag.Errorf(nil, "//%s has no generated target, element or file %q%s", p.Model.Path(), name, spell.Hint(name, known)).
			Fix(`"vsgen model" shows what it has.`)
	}
	if primary, _ := p.Model.PrimarySlot(name); primary != nil {
		text, err := p.Explain(primary.Name(), path, style)
		return fmt.Sprintf("%s stands for its variant's primary slot.\n\n%s", p.label(name), text), err
	}
	err := x.plainTarget(path)
	return x.String(), err
}

type explainer struct {
	Package
	strings.Builder
	style  Style
	target *model.Target // nil for an element of the user's own
}

func (x *explainer) printf(format string, args ...any) { fmt.Fprintf(&x.Builder, format, args...) }

// at ends a line that began with a position, and adds the calls that led there.
// Of those inside vsgen's own adapters only the outermost matters to a reader.
func (x *explainer) at(what string, site *diag.Site, rest string) {
	site = outermostShipped(site)
	x.printf("  %s at %s%s\n", what, site, rest)
	for site != nil && site.Caller != nil {
		site = outermostShipped(site.Caller)
		x.printf("      %s\n", x.style.faint("called from "+site.String()))
	}
}

func outermostShipped(site *diag.Site) *diag.Site {
	isShipped := func(site *diag.Site) bool { return site != nil && strings.HasPrefix(site.File, "@vsgen//") }
	for isShipped(site) && isShipped(site.Caller) {
		site = site.Caller
	}
	return site
}

func (x *explainer) root(e *element.Element, path string) error {
	switch s, slot := x.Model.SourceSetOf(e), x.Model.SlotOf(e); {
	case s != nil:
		x.printf("%s is the compile unit (%s, %s), for the roles: %s.\n", x.style.bold(x.label(s.Name())), s.Unit.Variant, s.Unit.Layer,
			strings.Join(x.Model.View().RolesOf(s.Unit), ", "))
	case slot != nil:
		x.printf("%s is the slot %s of %s.\n", x.style.bold(x.label(slot.Name())), slot.Declared, slot.Projection.Name)
	default:
		x.printf("%s is an element of type %s.\n", x.style.bold(e.Path()), e.Type().Name())
	}
	if traits := x.Model.View().Traits(x.variantOf(e)); len(traits) > 1 {
		x.printf("Its variant's traits: %s.\n", strings.Join(traits, ", "))
	}
	if first, _, _ := strings.Cut(path, "."); path != "" && e.Property(first) == nil {
		if isExplained, err := x.configuration(x.variantOf(e), path); isExplained {
			return err
		}
	}
	if path != "" {
		err := x.follow(e, "", strings.Split(path, "."))
		if err != nil {
			x.Reset()
			return err
		}
		x.imports(strings.TrimPrefix(path, "attrs."))
		return nil
	}
	x.element(e, "")
	_, err := x.configuration(x.variantOf(e), "")
	x.declaration("")
	x.imports("")
	x.sharing()
	return err
}

// follow explains what the segments lead to from e, which is shown as prefix.
func (x *explainer) follow(e *element.Element, prefix string, segments []string) error {
	if len(segments) == 0 {
		x.element(e, prefix)
		return nil
	}
	properties := e.Properties()
	i := slices.IndexFunc(properties, func(p *element.Property) bool { return p.Name == segments[0] })
	if i < 0 {
		// What is seen in the build file is an attribute.
		if attrs := e.Property("attrs"); prefix == "" && x.target != nil && x.key(e, attrs, "", segments) == nil {
			return nil
		}
		return e.NoSuchProperty(nil, segments[0])
	}
	p, rest := properties[i], segments[1:]
	ref, isReference := e.Peek(p).(element.Reference)
	switch {
	case p.Kind == element.Child && e.Child(p, p.Name) == nil:
		return diag.Errorf(nil, "nothing set %s.%s", e.Path(), p.Name)
	case p.Kind == element.Child:
		return x.follow(e.Child(p, p.Name), prefix+p.Name+".", rest)
	case p.Kind == element.Children && len(rest) > 0:
		if child := e.Child(p, rest[0]); child != nil {
			return x.follow(child, prefix+p.Name+"."+rest[0]+".", rest[1:])
		}
	case isReference && len(rest) > 0:
		x.value(e, p, prefix, nil, true)
		target, err := e.Follow(p, ref)
		if err != nil {
			return err
		}
		return x.follow(target, target.Path()+".", rest)
	case len(rest) == 0:
		x.property(e, p, prefix, true)
		return nil
	}
	return x.key(e, p, prefix, rest)
}

// key explains a key of a dict. An attribute may be there only in the target.
func (x *explainer) key(e *element.Element, p *element.Property, prefix string, segments []string) error {
	keys := segments
	if joined := []string{strings.Join(segments, ".")}; len(e.History(p, joined...)) > 0 {
		keys = joined
	}
	written := len(e.History(p, keys...)) > 0
	if written {
		x.value(e, p, prefix, keys, true)
	}
	if isAttrs := prefix == "" && p.Name == "attrs" && x.target != nil; isAttrs && x.declaration(keys[0]) || written {
		return nil
	}
	known := keysEver(e, p, nil)
	for _, child := range e.Children(p) {
		known = append(known, child.Name())
	}
	return diag.Errorf(nil, "nothing set %s.%s.%s%s", e.Path(), p.Name, strings.Join(keys, "."), spell.Hint(keys[0], known)).
		Fix("It has: %s.", spell.List(known))
}

func (x *explainer) element(e *element.Element, prefix string) {
	for _, p := range x.style.properties(e) {
		x.property(e, p, prefix, false)
	}
}

func (x *explainer) property(e *element.Element, p *element.Property, prefix string, asked bool) {
	if p.Kind != element.Child && p.Kind != element.Children {
		x.value(e, p, prefix, nil, asked)
		return
	}
	if removals := e.History(p); len(removals) > 0 {
		x.printf("\n%s\n", x.style.bold(prefix+p.Name))
		x.steps(removals)
	}
	for _, child := range e.Children(p) {
		if p.Kind == element.Child {
			x.element(child, prefix+p.Name+".")
		} else {
			x.element(child, prefix+p.Name+"."+child.Name()+".")
		}
	}
}

// value explains a dict key by key, since that is how its writes merge.
func (x *explainer) value(e *element.Element, p *element.Property, prefix string, keys []string, asked bool) {
	v, _ := value.At(e.Peek(p), keys...)
	if _, isDict := v.(value.Dict); isDict {
		if inner := keysEver(e, p, keys); len(inner) > 0 {
			for _, key := range inner {
				x.value(e, p, prefix, append(slices.Clip(keys), key), asked)
			}
			return
		}
	}
	steps := e.History(p, keys...)
	if len(steps) == 0 && !asked {
		return
	}
	x.printf("\n%s = %s\n", x.style.bold(printable(strings.Join(append([]string{prefix + p.Name}, keys...), "."))), value.Format(v))
	if asked && p.Doc != "" {
		x.printf("  %s\n", x.style.faint("# "+printable(p.Doc)))
	}
	if p.Identity {
		x.printf("  It follows from the variants.\n")
	} else if len(steps) == 0 {
		x.printf("  Nothing set it.\n")
	}
	x.steps(steps)
}

// keysEver returns the keys that the dict at keys has, or once had.
func keysEver(e *element.Element, p *element.Property, keys []string) []string {
	var all []string
	for _, step := range e.History(p, keys...) {
		all = append(all, step.Keys[:min(len(step.Keys), 1)]...)
		if dict, ok := step.Value.(value.Dict); ok && len(step.Keys) == 0 {
			for _, entry := range dict {
				all = append(all, entry.Key)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (x *explainer) steps(steps []element.Step) {
	for _, step := range steps {
		effect := map[element.Op]string{element.Merge: "adds", element.Append: "adds", element.Assign: "sets", element.Remove: "removes"}[step.Op]
		if len(step.Keys) > 0 {
			effect += " " + printable(strings.Join(step.Keys, "."))
		} else if step.Op == element.Remove {
			effect += " it"
		}
		if step.Op != element.Remove {
			effect += " " + value.Format(step.Value)
		}
		if step.Late {
			effect += " " + x.style.link("(late)")
		}
		if step.Overridden {
			effect = x.style.faint(effect + " (overridden)")
		}
		if step.Rule == nil {
			x.printf("  the type's default: %s\n", effect)
		} else {
			x.at(level(step.Rule), step.Site, ": "+effect)
		}
	}
}

// level names a rule's place in the order. The five calls of variant_sources are their own levels.
func level(r *element.Rule) string {
	if strings.HasPrefix(r.Label, "model.") {
		return r.Phase.String() + " of " + r.Label
	}
	return r.Label
}
