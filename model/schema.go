package model

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/vsgen/vsgen/internal/glob"
	"github.com/vsgen/vsgen/internal/label"
	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/value"
)

// The built-in types.
var (
	// SetType is a named set of files.
	SetType = builtin(element.Definition{Name: "Set", Shorthand: "src_dirs", Properties: []element.Property{
		{Name: "src_dirs", Spec: uniqueStrings(convertDir)},
		{Name: "include", Spec: uniqueStrings(convertPattern)},
		{Name: "exclude", Spec: uniqueStrings(convertPattern)},
		{Name: "srcs", Spec: uniqueStrings(convertSource)},
	}})

	// SourceSetType is the configuration of one compile unit.
	SourceSetType = builtin(element.Definition{Name: "SourceSet", Final: true, Properties: []element.Property{
		{Name: "variant", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "layer", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "roles", Spec: element.Spec{Kind: element.List, Of: &element.Spec{Kind: element.String}, Identity: true}},
		{Name: "sets", Spec: element.Spec{Kind: element.Children, Type: SetType}},
		{Name: "outputs", Spec: uniqueStrings(nameOf("output"))},
		{Name: "uses", Spec: uniqueStrings(nameOf("layer"))},
		{Name: "deps", Spec: element.Spec{Kind: element.List, Unique: true, Of: &element.Spec{Kind: element.Custom, Convert: convertDep}}},
		{Name: "attrs", Spec: attrsSpec},
		{Name: "adapter", Spec: adapterSpec},
	}})

	// SlotType is an artifact of one variant.
	SlotType = builtin(element.Definition{Name: "Slot", Final: true, Properties: []element.Property{
		{Name: "variant", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "role", Spec: element.Spec{Kind: element.String, Identity: true}},
		{Name: "outputs", Spec: uniqueStrings(nameOf("output"))},
		{Name: "sets", Spec: uniqueStrings(nameOf("set"))},
		{Name: "duplicates", Spec: element.Spec{Kind: element.String, Default: value.String("fail"), Values: value.Strings("fail", "override")}},
		{Name: "attrs", Spec: attrsSpec},
		{Name: "adapter", Spec: adapterSpec},
	}})

	attrsSpec   = element.Spec{Kind: element.Dict, Convert: checkAttrNames, Of: &element.Spec{Kind: element.Custom, Convert: convertAttr}}
	adapterSpec = element.Spec{Kind: element.Custom, Convert: checkAdapter}
)

// The built-in properties that this package reads. It does not look them up by
// name, since a user's property may come to shadow one.
var (
	setDirs, setInclude, setExclude, setSrcs = of(SetType, "src_dirs"), of(SetType, "include"), of(SetType, "exclude"), of(SetType, "srcs")

	unitSets, unitOutputs, unitUses  = of(SourceSetType, "sets"), of(SourceSetType, "outputs"), of(SourceSetType, "uses")
	unitDeps, unitAttrs, unitAdapter = of(SourceSetType, "deps"), of(SourceSetType, "attrs"), of(SourceSetType, "adapter")

	slotOutputs, slotSets, slotDuplicates = of(SlotType, "outputs"), of(SlotType, "sets"), of(SlotType, "duplicates")
	slotAttrs, slotAdapter                = of(SlotType, "attrs"), of(SlotType, "adapter")
)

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

func uniqueStrings(convert func(element.Scope, string) (string, error)) element.Spec {
	item := element.Spec{Kind: element.String, Convert: func(scope element.Scope, v value.Value) (value.Value, error) {
		typed, _ := v.(value.String)
		text, err := convert(scope, string(typed))
		if err != nil || text == string(typed) {
			return v, err
		}
		return value.String(text), nil
	}}
	return element.Spec{Kind: element.List, Of: &item, Unique: true}
}

func nameOf(what string) func(element.Scope, string) (string, error) {
	return func(_ element.Scope, name string) (string, error) { return name, ident.Check(what, name) }
}

func convertDir(scope element.Scope, typed string) (string, error) {
	if len(typed) > 0 && (typed[0] == ':' || typed[0] == '/' && label.Is(typed)) {
		return "", fmt.Errorf("%q is a label, not a directory; list it in srcs", typed)
	}
	dir, err := convertPath(scope, typed)
	if err == nil && glob.HasWildcard(typed) {
		err = fmt.Errorf("%q is a pattern, not a directory; list it in include", typed)
	}
	return relpath.Display(dir), err
}

func convertPath(scope element.Scope, typed string) (string, error) {
	base, err := relpath.Clean("", scope.BaseDir, "package")
	if err != nil {
		return "", fmt.Errorf("base_dir: %w", err)
	}
	path, err := relpath.Clean(base, typed, "package")
	if err != nil {
		return "", err
	}
	return scope.Expand(path)
}

func convertPattern(scope element.Scope, typed string) (string, error) {
	pattern, err := glob.Clean(typed)
	if err != nil {
		return "", err
	}
	return scope.Expand(pattern)
}

func convertSource(scope element.Scope, typed string) (string, error) {
	if label.Is(typed) {
		v, err := scope.Label(typed)
		text, _ := v.(value.String)
		return string(text), err
	}
	file, err := convertPath(scope, typed)
	if err != nil {
		return "", err
	}
	if err := label.CheckName(file); err != nil {
		return "", fmt.Errorf("%q cannot be a source file: %w", typed, err)
	}
	return label.OfFile(file), nil
}

func convertDep(scope element.Scope, v value.Value) (value.Value, error) {
	switch dep := v.(type) {
	case value.String:
		if ident.Check("", string(dep)) == nil {
			return nil, fmt.Errorf("%s is not a label; write uses = [%[1]s] for a layer, or %q for a target", dep, ":"+string(dep))
		}
		return scope.Label(string(dep))
	case VariantDep:
		return dep, dep.check()
	case value.Select:
		return nil, errors.New(`got select; put it in attrs = {"deps": ...}`)
	}
	return nil, fmt.Errorf("got %s, want a label or variant_dep(...)", value.TypeOf(v))
}

func checkAdapter(_ element.Scope, v value.Value) (value.Value, error) {
	if _, ok := v.(Adapter); !ok {
		return nil, fmt.Errorf("got %s, want a function of (ctx, s), such as cc.library", value.TypeOf(v))
	}
	return v, nil
}

func checkAttrNames(_ element.Scope, v value.Value) (value.Value, error) {
	attrs, _ := v.(value.Dict)
	for _, attr := range attrs {
		if attr.Key == "name" {
			return nil, errors.New(`"name" is not an attribute to set; variant_sources.naming_policy renames targets`)
		}
		if !ident.IsIdentifier(attr.Key) {
			return nil, fmt.Errorf("%q cannot name an attribute: it must be an identifier, and no keyword", attr.Key)
		}
	}
	return v, nil
}

// convertAttr lets through what a build file can hold. It cannot know which
// strings are labels or paths, so it fills in the placeholders of those that look it.
func convertAttr(scope element.Scope, v value.Value) (value.Value, error) {
	return value.Map(v, func(leaf value.Value) (value.Value, error) {
		switch leaf := leaf.(type) {
		case value.String:
			text, err := expandAttr(scope, string(leaf))
			return value.String(text), err
		case nil, value.Int, value.Float, value.Bool, *Files, *Deps:
		case VariantDep:
			return nil, errors.New("variant_dep belongs in deps, not in an attribute")
		default:
			return nil, fmt.Errorf("a build file cannot hold a %s", leaf.Type())
		}
		return leaf, nil
	})
}

func expandAttr(scope element.Scope, text string) (string, error) {
	if label.Is(text) || strings.Contains(text, "/") {
		return scope.Expand(text)
	}
	var failure error
	text = label.MapLocations(text, func(located string) string {
		expanded, err := scope.Expand(located)
		failure = cmp.Or(failure, err)
		return expanded
	})
	return text, failure
}
