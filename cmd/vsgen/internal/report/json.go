package report

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// schemaVersion changes only if a field goes or changes its meaning.
// docs/json.md describes the schema.
const schemaVersion = 1

type packageJSON struct {
	Version        int                  `json:"version"`
	Package        string               `json:"package"`
	Variants       []string             `json:"variants"`
	Traits         map[string][]string  `json:"traits"`
	Configurations map[string]valueJSON `json:"configurations,omitempty"`
	Roles          []string             `json:"roles"`
	Layers         []string             `json:"layers"`
	Entries        []entryJSON          `json:"entries"`
	Units          []unitJSON           `json:"units"`
	Projections    []projectionJSON     `json:"projections"`
	Slots          []slotJSON           `json:"slots"`
	Targets        []targetJSON         `json:"targets"`
	Elements       []elementJSON        `json:"elements"`
}

type entryJSON struct {
	Variant string `json:"variant"`
	Role    string `json:"role"`
	Layer   string `json:"layer"`
}

type unitJSON struct {
	Name    string   `json:"name"`
	Variant string   `json:"variant"`
	Layer   string   `json:"layer"`
	Roles   []string `json:"roles"`
	Files   []string `json:"files"`
	Uses    []string `json:"uses"`
	Deps    []string `json:"deps"`
}

type projectionJSON struct {
	Name    string   `json:"name"`
	Variant string   `json:"variant"`
	Role    string   `json:"role"`
	Units   []string `json:"units"`
}

type slotJSON struct {
	projectionJSON
	Primary bool `json:"primary"`
}

type targetJSON struct {
	Name     string `json:"name"`
	Label    string `json:"label"`
	Kind     string `json:"kind"`
	Bzl      string `json:"bzl,omitempty"`
	TestOnly bool   `json:"testonly"`
	SameAs   string `json:"same_as,omitempty"`
}

type elementJSON struct {
	Path       string         `json:"path"`
	Type       string         `json:"type"`
	Owner      string         `json:"owner,omitempty"`
	Properties []propertyJSON `json:"properties"`
}

type propertyJSON struct {
	Name  string    `json:"name"`
	View  string    `json:"view,omitempty"`
	Value valueJSON `json:"value"`
}

// JSON returns the report of "vsgen model -json".
func (p Package) JSON(style Style) (string, error) {
	view := p.Model.View()
	out := packageJSON{
		Version: schemaVersion, Package: "//" + p.Model.Path(),
		Variants: append([]string{}, view.Variants()...), Roles: append([]string{}, view.Roles()...), Layers: append([]string{}, view.Layers()...),
		Entries: []entryJSON{}, Units: []unitJSON{}, Projections: []projectionJSON{},
		Slots: []slotJSON{}, Targets: []targetJSON{}, Elements: []elementJSON{},
	}
	out.Traits, out.Configurations = map[string][]string{}, map[string]valueJSON{}
	for _, variant := range out.Variants {
		out.Traits[variant] = view.Traits(variant)
		if settings, isConfigured := p.settingsOf(variant); isConfigured {
			out.Configurations[variant] = valueJSON{settings}
		}
	}
	for _, e := range view.Entries() {
		out.Entries = append(out.Entries, entryJSON(e))
	}
	for _, s := range p.Model.SourceSets() {
		unit := unitJSON{s.Name(), s.Unit.Variant, s.Unit.Layer, view.RolesOf(s.Unit), p.filesOf(s.Element), names(s.Uses()), p.depsOf(s)}
		out.Units = append(out.Units, unit)
	}
	for _, projection := range p.Model.Projections() {
		out.Projections = append(out.Projections, projectionJSON{projection.Name, projection.Variant, projection.Role, names(projection.SourceSets)})
	}
	for _, slot := range p.Model.Slots() {
		of := slot.Projection
		out.Slots = append(out.Slots, slotJSON{projectionJSON{slot.Name(), of.Variant, of.Role, names(of.SourceSets)}, p.isPrimary(slot)})
	}
	for _, t := range p.Disk.Targets() {
		out.Targets = append(out.Targets, targetJSON{t.Name, p.label(t.Name), t.Kind, t.Bzl, t.IsTestOnly(), p.Disk.Linked().Shared[t.Name]})
	}
	for _, root := range p.Model.Elements().Roots() {
		out.Elements = appendElements(out.Elements, root, style)
	}
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(out)
	return b.String(), err
}

func appendElements(all []elementJSON, e *element.Element, style Style) []elementJSON {
	own := elementJSON{Path: e.Path(), Type: e.Type().Name(), Properties: []propertyJSON{}}
	if owner := e.Owner(); owner != nil {
		own.Owner = owner.Path()
	}
	var children []*element.Element
	for _, p := range style.properties(e) {
		if p.Kind == element.Child || p.Kind == element.Children {
			children = append(children, e.Children(p)...)
			continue
		}
		property := propertyJSON{Name: p.Name, Value: valueJSON{e.Peek(p)}}
		if p.View != nil {
			property.View = p.View.Name()
		}
		own.Properties = append(own.Properties, property)
	}
	all = append(all, own)
	for _, child := range children {
		all = appendElements(all, child, style)
	}
	return all
}

// A valueJSON is a plain value as itself. Any other is an object with one key
// that starts with "$".
type valueJSON struct{ value.Value }

func (j valueJSON) MarshalJSON() ([]byte, error) {
	tagged := func(tag string, v value.Value) ([]byte, error) {
		return valueJSON{value.Dict{{Key: tag, Value: v}}}.MarshalJSON()
	}
	switch v := j.Value.(type) {
	case nil:
		return []byte("null"), nil
	case value.String, value.Int, value.Float, value.Bool:
		return json.Marshal(v)
	case value.List:
		items := make([]valueJSON, len(v))
		for i, item := range v {
			items[i].Value = item
		}
		return json.Marshal(items)
	case value.Dict:
		return marshalDict(v)
	case element.Reference:
		return tagged("$ref", value.String(v))
	case value.Select:
		return tagged("$select", v.Branches)
	case value.Concat:
		return tagged("$concat", value.List(v))
	}
	return tagged("$starlark", value.String(j.String()))
}

// marshalDict keeps the order of the keys, which a Go map would not.
func marshalDict(dict value.Dict) ([]byte, error) {
	members := make([][]byte, len(dict))
	for i, entry := range dict {
		member, err := json.Marshal(map[string]valueJSON{entry.Key: {entry.Value}})
		if err != nil {
			return nil, err
		}
		members[i] = member[1 : len(member)-1]
	}
	return []byte("{" + string(bytes.Join(members, []byte(","))) + "}"), nil
}
