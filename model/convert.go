package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/internal/ident"
	"github.com/vsgen/vsgen/model/value"
)

// This file checks and normalizes the values of the built-in properties.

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

func convertWorkingDir(scope element.Scope, v value.Value) (value.Value, error) {
	typed, _ := v.(value.String)
	dir, err := convertPath(scope, string(typed))
	if err != nil {
		return nil, fmt.Errorf(`%w; name a directory in it, or "." for its own`, err)
	}
	return value.String(relpath.Display(dir)), nil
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
	for i, attr := range attrs {
		if hasSymbol(attr.Value) && slices.Contains(mustBeKnown, attr.Key) {
			return nil, fmt.Errorf("vsgen must know what %s holds, so it takes no symbol; load the constant instead", attr.Key)
		}
		if symbol, isSymbol := attr.Value.(value.Symbol); isSymbol && label.IsScalar(attr.Key) {
			symbol.IsScalar = true
			attrs[i].Value = symbol
		}
		if attr.Key == "name" {
			return nil, errors.New(`"name" is not an attribute to set; variant_sources.naming_policy renames targets`)
		}
		if !ident.IsIdentifier(attr.Key) {
			return nil, fmt.Errorf("%q cannot name an attribute: it must be an identifier, and no keyword", attr.Key)
		}
	}
	return v, nil
}

// mustBeKnown are the attributes whose values bear on other targets.
var mustBeKnown = []string{"hdrs", "out", "outs", "srcs", "testonly", "textual_hdrs"}

func hasSymbol(v value.Value) (has bool) {
	value.Walk(v, func(leaf value.Value) {
		_, isSymbol := leaf.(value.Symbol)
		has = has || isSymbol
	})
	return has
}

// convertAttrs is for attributes that are given to a target directly.
func convertAttrs(scope element.Scope, attrs value.Dict) (value.Dict, error) {
	if _, err := checkAttrNames(scope, attrs); err != nil {
		return nil, fmt.Errorf("attrs: %w", err)
	}
	var converted value.Dict
	for _, attr := range attrs {
		v, err := convertAttr(scope, attr.Value)
		if err != nil {
			return nil, fmt.Errorf("attribute %s: %w", attr.Key, err)
		}
		converted = append(converted, value.Entry{Key: attr.Key, Value: v})
	}
	return converted, nil
}

// convertAttr lets through what a build file can hold. It cannot know which
// strings are labels or paths, so it fills in the placeholders of those that look it.
func convertAttr(scope element.Scope, v value.Value) (value.Value, error) {
	if isLoneVariantDep(v) {
		return nil, errors.New("a variant_dep stands for several labels, so it belongs in a list; put it in [...]")
	}
	return value.Map(v, func(leaf value.Value) (value.Value, error) {
		switch leaf := leaf.(type) {
		case value.String:
			text, err := expandAttr(scope, string(leaf))
			return value.String(text), err
		case nil, value.Int, value.Float, value.Bool, value.Symbol, *Files, *Deps:
		case VariantDep:
			return leaf, leaf.check()
		default:
			return nil, fmt.Errorf("a build file cannot hold a %s", leaf.Type())
		}
		return leaf, nil
	})
}

// isLoneVariantDep reports whether v is, or holds, a variant_dep that is no item of a list.
func isLoneVariantDep(v value.Value) bool {
	switch v := v.(type) {
	case VariantDep:
		return true
	case value.Concat:
		return slices.ContainsFunc(v, isLoneVariantDep)
	case value.Select:
		return isLoneVariantDep(v.Branches)
	case value.Dict:
		return slices.ContainsFunc(v, func(entry value.Entry) bool { return isLoneVariantDep(entry.Value) })
	}
	return false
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

// perTrait returns spec, a list, such that an item with {trait} stands for one for each trait.
func perTrait(spec element.Spec) element.Spec {
	spec.Convert = func(scope element.Scope, v value.Value) (value.Value, error) {
		list, _ := v.(value.List)
		hasTrait := func(item value.Value) bool {
			text, _ := item.(value.String)
			return placeholder.Trait.In(string(text)) != ""
		}
		i := slices.IndexFunc(list, hasTrait)
		if i < 0 || scope.Element == nil {
			return v, nil
		}
		traits := traitsOf(scope.Element)
		if traits == nil {
			return nil, fmt.Errorf("{trait} in %s stands for nothing: %s has no variant", list[i], scope.Element.Root().Path())
		}
		var expanded value.List
		for _, item := range list {
			if text, ok := item.(value.String); ok {
				expanded = append(expanded, value.Strings(placeholder.ForTraits(string(text), traits)...)...)
			} else {
				expanded = append(expanded, item)
			}
		}
		return slices.Clip(expanded), nil
	}
	return spec
}

// traitsOf returns the traits of the source set or slot that e is part of, or nil.
func traitsOf(e *element.Element) []string {
	traits, ok := e.Root().Peek(&traitsProperty).(value.List)
	if !ok {
		return nil
	}
	return traits.Texts()
}

// convertUse leaves {trait}, since which layers it gives is known only to the variants.
func convertUse(scope element.Scope, typed string) (string, error) {
	layer, err := scope.Expand(typed)
	if err == nil && ident.Check("layer", placeholder.Trait.Fill(layer, "t")) != nil {
		err = ident.Check("layer", layer)
	}
	return layer, err
}

func convertImportRoot(scope element.Scope, v value.Value) (value.Value, error) {
	typed, _ := v.(value.String)
	rest, fromRoot := strings.CutPrefix(string(typed), "//")
	if !fromRoot {
		dir, err := convertDir(scope, string(typed))
		if err != nil && strings.Contains(string(typed), "..") {
			err = fmt.Errorf(`%w; write a directory above it from the workspace's root, as "//dir"`, err)
		}
		return value.String(dir), err
	}
	dir, err := relpath.Clean("", rest, "workspace")
	if err == nil && strings.Contains(dir, ":") {
		err = fmt.Errorf("%s is a label, not a directory", typed)
	}
	if err == nil {
		dir, err = scope.Expand(dir)
	}
	return value.String("//" + dir), err
}
