package model

import (
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// The built-in types.
var (
	// SetType is a named set of files.
	SetType = builtin(element.Definition{Name: "Set", Shorthand: "src_dirs", Properties: []element.Property{
		{Name: "src_dirs", Spec: perTrait(uniqueStrings(convertDir))},
		{Name: "include", Spec: perTrait(uniqueStrings(convertPattern))},
		{Name: "exclude", Spec: perTrait(uniqueStrings(convertPattern))},
		{Name: "srcs", Spec: perTrait(uniqueStrings(convertSource))},
		{Name: "overlay", Addition: true, Spec: element.Spec{Kind: element.Bool}},
		{Name: "import_root", Addition: true, Spec: element.Spec{Kind: element.String, Convert: convertImportRoot}},
	}})

	// SourceSetType is the configuration of one compile unit.
	SourceSetType = builtin(element.Definition{Name: "SourceSet", Final: true, TopLevel: true, Properties: []element.Property{
		{Name: "variant", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "layer", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "roles", Spec: element.Spec{Kind: element.List, Of: &element.Spec{Kind: element.String}, Identity: true}},
		traitsProperty,
		{Name: "sets", Spec: element.Spec{Kind: element.Children, Type: SetType}},
		{Name: "outputs", Spec: uniqueStrings(nameOf("output"))},
		{Name: "uses", Spec: uniqueStrings(convertUse)},
		{Name: "deps", Spec: perTrait(element.Spec{Kind: element.List, Unique: true, Of: &element.Spec{Kind: element.Custom, Convert: convertDep}})},
		{Name: "attrs", Spec: attrsSpec},
		{Name: "adapter", Spec: adapterSpec},
		{Name: "infer", Addition: true, Spec: element.Spec{Kind: element.Bool}},
		{Name: "resolve", Addition: true, Spec: element.Spec{
			Kind:    element.Dict,
			Convert: checkResolveKeys,
			Of:      &element.Spec{Kind: element.Custom, Convert: convertResolution},
		}},
		{Name: "conditions", Addition: true, Spec: perTrait(uniqueStrings(convertCondition))},
	}})

	// SlotType is an artifact of one variant.
	SlotType = builtin(element.Definition{Name: "Slot", TopLevel: true, Properties: []element.Property{
		{Name: "variant", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "role", Spec: element.Spec{Kind: element.String, Identity: true}},
		traitsProperty,
		{Name: "outputs", Spec: uniqueStrings(nameOf("output"))},
		{Name: "sets", Spec: uniqueStrings(nameOf("set"))},
		{Name: "duplicates", Spec: element.Spec{Kind: element.String, Default: value.String("fail"), Values: value.Strings("fail", "override")}},
		{Name: "attrs", Spec: attrsSpec},
		{Name: "adapter", Spec: adapterSpec},
		{Name: "each", Addition: true, Spec: perTrait(eachSpec)},
		{Name: "sources", Addition: true, Spec: element.Spec{Kind: element.Child, Type: SetType}},
		{Name: "working_dir", Addition: true, Spec: element.Spec{Kind: element.String, Convert: convertWorkingDir}},
	}})

	traitsProperty = element.Property{
		Name: "traits", Addition: true, Spec: element.Spec{Kind: element.List, Of: &element.Spec{Kind: element.String}, Identity: true},
	}
	eachSpec    = element.Spec{Kind: element.List, Unique: true, LoneDict: true, Of: &element.Spec{Kind: element.Custom, Convert: convertSelection}}
	attrsSpec   = element.Spec{Kind: element.Dict, Convert: checkAttrNames, Of: new(AttrSpec())}
	adapterSpec = element.Spec{Kind: element.Custom, Convert: checkAdapter}
)

// The built-in properties that this package reads. It does not look them up by
// name, since a user's property may come to shadow one.
var (
	setDirs, setInclude, setExclude, setSrcs = of(SetType, "src_dirs"), of(SetType, "include"), of(SetType, "exclude"), of(SetType, "srcs")
	setOverlay, setImportRoot                = of(SetType, "overlay"), of(SetType, "import_root")

	unitSets, unitOutputs, unitUses  = of(SourceSetType, "sets"), of(SourceSetType, "outputs"), of(SourceSetType, "uses")
	unitDeps, unitAttrs, unitAdapter = of(SourceSetType, "deps"), of(SourceSetType, "attrs"), of(SourceSetType, "adapter")
	unitInfer, unitResolve           = of(SourceSetType, "infer"), of(SourceSetType, "resolve")

	unitConditions = of(SourceSetType, "conditions")

	slotOutputs, slotSets, slotDuplicates = of(SlotType, "outputs"), of(SlotType, "sets"), of(SlotType, "duplicates")
	slotAttrs, slotAdapter                = of(SlotType, "attrs"), of(SlotType, "adapter")
	slotEach, slotSources                 = of(SlotType, "each"), of(SlotType, "sources")
	slotWorkingDir                        = of(SlotType, "working_dir")
)

// AttrSpec describes a property that takes whatever one attribute of a target does.
func AttrSpec() element.Spec { return element.Spec{Kind: element.Custom, Convert: convertAttr} }

func builtin(def element.Definition) *element.Type {
	typ, err := element.NewType(def)
	if err != nil {
		panic(err)
	}
	return typ
}

func of(typ *element.Type, name string) *element.Property {
	return element.NewTree(nil).Property(typ, nil, name)
}

func texts(e *element.Element, p *element.Property) []string {
	list, _ := e.Peek(p).(value.List)
	return list.Texts()
}
