package bind

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
)

var artifactsBuiltins = []builtin{
	{name: "variant_artifacts.slot", fn: slot},
	{name: "variant_artifacts.configuration", fn: configuration},
	{name: "variant_artifacts.when_finalized", fn: withCallback(func(s *Session, fn callback) error {
		return s.pkg.WhenArtifactsFinalized(func(ctx *model.Context) error { return fn.run(s.artifactsContext(ctx)) })
	})},
}

// slot takes any keyword besides its own parameters for a property.
func slot(c *call) (starlark.Value, error) {
	// These properties can be given by position too.
	var outputs, sets, duplicates, attrs, adapter starlark.Value
	others := c.takeKeywords(c.withType("name", "role", "variants", "outputs", "sets", "primary", "duplicates", "attrs", "adapter")...)
	var spec model.SlotSpec
	var variants stringList
	var typ typeArg
	if err := c.unpack("name", &spec.Name, "role", &spec.Role, "variants??", &variants, "outputs??", &outputs, "sets??", &sets,
		"primary?", &spec.Primary, "duplicates??", &duplicates, "attrs??", &attrs, "adapter??", &adapter, "type??", &typ); err != nil {
		return nil, err
	}
	pairs := slices.DeleteFunc([]starlark.Tuple{
		{starlark.String("outputs"), outputs},
		{starlark.String("sets"), sets},
		{starlark.String("duplicates"), duplicates},
		{starlark.String("attrs"), attrs},
		{starlark.String("adapter"), adapter},
	}, func(pair starlark.Tuple) bool { return pair[1] == nil })
	var err error
	if spec.Keywords, err = c.keywords(append(pairs, others...)); err != nil {
		return nil, err
	}
	spec.Variants, spec.Type = variants, typ.Type
	return starlark.None, c.pkg.AddSlot(spec)
}

func configuration(c *call) (starlark.Value, error) {
	names := []string{"platform", "compilation_mode", "copt", "conlyopt", "cxxopt", "linkopt", "features", "run_under", "tests"}
	var variant string
	given := make([]starlark.Value, len(names))
	parameters := []any{"variant", &variant}
	for i, name := range names {
		parameters = append(parameters, name+"??", &given[i])
	}
	if err := c.unpack(parameters...); err != nil {
		return nil, err
	}
	var pairs []starlark.Tuple
	for i, name := range names {
		if given[i] != nil {
			pairs = append(pairs, starlark.Tuple{starlark.String(name), given[i]})
		}
	}
	keywords, err := c.keywords(pairs)
	if err != nil {
		return nil, err
	}
	return starlark.None, c.pkg.AddConfiguration(variant, keywords.Values)
}

// artifactsContext is the ctx of sources, with the slots added.
func (s *Session) artifactsContext(ctx *model.Context) *object {
	o := s.sourcesContext(ctx)
	o.attrs["slots"] = func() starlark.Value {
		return s.object("ctx.slots", methods{
			"for_variant": s.byVariant(func(variant string) (starlark.Value, error) {
				var slots []*element.Element
				for _, slot := range s.pkg.Slots() {
					if slot.Projection.Variant == variant {
						slots = append(slots, slot.Element)
					}
				}
				slices.SortFunc(slots, byPath)
				return frozenList(slots, s.provider), nil
			}),
			"primary": s.byVariant(func(variant string) (starlark.Value, error) {
				slot, err := s.pkg.PrimarySlot(variant)
				if slot == nil {
					return starlark.None, err
				}
				return s.provider(slot.Element), nil
			}),
		})
	}
	return o
}
