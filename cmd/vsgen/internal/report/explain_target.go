package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// declaration shows the target's attributes, or one, and reports whether there was any.
func (x *explainer) declaration(only string) bool {
	if x.target == nil {
		return false
	}
	attrs := slices.DeleteFunc(slices.Clone(x.target.Attrs), func(attr value.Entry) bool {
		return only != "" && attr.Key != only || value.IsEmpty(attr.Value)
	})
	if only != "" && len(attrs) == 0 {
		return false
	}
	x.printf("\n%s\n", x.style.bold("the target"))
	x.at(x.target.Kind, x.target.Site, "")
	for _, attr := range attrs {
		x.printf("  %s = %s%s\n", attr.Key, attr.Value, x.sourceOf(attr))
		for _, site := range x.target.ConfiguredAt(attr.Key) {
			x.at("  changed by when_adapted", site, "")
		}
	}
	return true
}

// sourceOf accounts for the two attributes that vsgen may add by itself.
func (x *explainer) sourceOf(attr value.Entry) string {
	switch attr.Key {
	case "testonly":
		if needed := x.target.TestOnlyThrough(); needed != nil {
			return ", because it depends on :" + needed.Name
		}
		if needed, ok := x.Disk.Linked().TestOnlyThrough[x.target.Name]; ok {
			return ", because it depends on " + needed
		}
	case "visibility":
		if value.Equal(attr.Value, value.Strings(x.Model.Options().Visibility...)) {
			return ", as vsgen.options says"
		}
	}
	return ""
}

// plainTarget explains a projection, or another target that is no element.
func (x *explainer) plainTarget(path string) error {
	name := x.target.Name
	if p := x.projections[name]; p == nil {
		x.printf("%s is a %s.\n", x.style.bold(x.label(name)), x.target.Kind)
	} else {
		x.printf("%s is the role projection (%s, %s).\n", x.style.bold(x.label(name)), p.Variant, p.Role)
		if attr := strings.TrimPrefix(path, "attrs."); attr == "" || attr == "units" || attr == "srcs" {
			x.printf("\n%s = %s\n", x.style.bold("units"), value.Strings(names(p.SourceSets)...))
			for _, s := range p.SourceSets {
				for _, site := range x.Model.View().Origins(variants.Entry{Variant: p.Variant, Role: p.Role, Layer: s.Unit.Layer}) {
					x.at(fmt.Sprintf("variants.variant(%q)", p.Variant), site, fmt.Sprintf(": adds layer %q", s.Unit.Layer))
				}
			}
		}
		if path == "units" {
			return nil
		}
	}
	if attr := strings.TrimPrefix(strings.TrimPrefix(path, "attrs"), "."); !x.declaration(attr) {
		x.Reset()
		return diag.Errorf(nil, "%s has no attribute %q", x.label(name), attr).Fix("Leave the property out to see all that it has.")
	}
	x.imports(strings.TrimPrefix(path, "attrs."))
	if path == "" {
		x.sharing()
	}
	return nil
}
