package element

import (
	"fmt"
	"slices"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/internal/ident"
)

// A Type lists the properties of its elements. A view is a Type too: it adds
// internal properties to another type, for the rules that ask for them.
type Type struct {
	name     string
	base     *Type // the type extended or viewed, but nil for a view of several
	view     bool
	final    bool
	topLevel bool
	// viewed holds all that a view is of, and narrowed the properties of those that it restricts to a subtype.
	viewed    []*Type
	narrowed  []*Property
	shorthand string
	own       []*Property
}

// A Property is a named [Spec]. It belongs to the type that declared it, and
// must not be changed.
type Property struct {
	Name string
	Spec
	// View is the view that the property is internal to, or nil.
	View *Type
	// Addition marks a property that a built-in type gained after its first
	// release, and which must change nothing for those who do not use it. A property
	// of the user's own may shadow it, and a child under it exists only once written.
	Addition bool

	site *diag.Site // of an extension
}

// A Definition declares a type.
type Definition struct {
	Name       string
	Extends    *Type
	Properties []Property
	// Final forbids subtypes.
	Final bool
	// TopLevel says that no element can own one, and that only rules configure one. Subtypes inherit it.
	TopLevel bool
	// Shorthand names the property that a list sets, when the list is given
	// where a dict of this type's properties is expected.
	Shorthand string
}

// NewType checks a definition and returns the type.
func NewType(def Definition) (*Type, error) {
	switch base := def.Extends; {
	case base == nil:
	case base.view:
		return nil, diag.Errorf(nil, "type %s cannot extend the view %s", def.Name, base.name).
			Fix("Extend %s instead; its views apply to its subtypes.", base.viewedNames())
	case base.final:
		return nil, diag.Errorf(nil, "type %s cannot extend %s: only vsgen creates those", def.Name, base.name).
			Fix("Add properties with model.extend(model.%s, ...).", base.name)
	case def.Shorthand == "":
		def.Shorthand = base.shorthand
	}
	topLevel := def.TopLevel || def.Extends != nil && def.Extends.topLevel
	return define(&Type{name: def.Name, base: def.Extends, final: def.Final, topLevel: topLevel, shorthand: def.Shorthand}, def.Properties)
}

func define(t *Type, properties []Property) (*Type, error) {
	if err := ident.Check("type", t.name); err != nil {
		return nil, err
	}
	for _, p := range properties {
		if err := p.checkDeclaration(t); err != nil {
			return nil, err
		}
		if other, declarer := t.find(p.Name); other != nil && !other.Addition {
			return nil, clash(&p, t, declarer)
		}
		p.View = nil
		if t.view {
			p.View = t
		}
		t.own = append(t.own, &p)
	}
	return t, nil
}

// reservedNames are what every element answers to, and the keywords that the
// calls which set properties take for themselves.
var reservedNames = []string{"name", "view", "configure", "base_dir"}

func (p *Property) checkDeclaration(of *Type) error {
	if !ident.IsIdentifier(p.Name) {
		return fmt.Errorf("%s cannot have a property %q: the name must be an identifier", of.name, p.Name)
	}
	if slices.Contains(reservedNames, p.Name) {
		return fmt.Errorf("%s cannot have a property %q: the name is reserved; choose another", of.name, p.Name)
	}
	if err := p.Check(); err != nil {
		return fmt.Errorf("property %s of %s: %w", p.Name, of.name, err)
	}
	return nil
}

func clash(p *Property, of, declarer *Type) error {
	return diag.Errorf(nil, "property %s of %s clashes with the one that %s has", p.Name, of.name, declarer.name).
		Fix("Choose another name. To change a default, use model.each(%s, defaults = ...).", of.name)
}

// Name returns the name that the type was declared with.
func (t *Type) Name() string { return t.name }

// IsView reports whether t is a view.
func (t *Type) IsView() bool { return t.view }

// Is reports whether t is other or extends it. A view counts as the type it is of.
func (t *Type) Is(other *Type) bool {
	if other.view {
		return slices.ContainsFunc(other.viewed, t.Is)
	}
	for ; t != nil; t = t.base {
		if t == other {
			return true
		}
	}
	return false
}

// public returns the type that t is a view of, if there is just one, and otherwise t.
func (t *Type) public() *Type {
	if t.view && t.base != nil {
		return t.base
	}
	return t
}

// find returns a declared or inherited property, and the type that declares it.
func (t *Type) find(name string) (*Property, *Type) {
	for ; t != nil; t = t.base {
		for _, p := range t.own {
			if p.Name == name {
				return p, t
			}
		}
	}
	return nil, nil
}
