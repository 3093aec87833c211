package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/value"
	"github.com/vsgen/vsgen/model/variants"
)

// declaration shows the attributes of the target and of any that it wraps, or one, and reports whether there was any.
func (x *explainer) declaration(only string) bool {
	if x.target == nil {
		return false
	}
	isShown := x.attributes("the target", x.target, only)
	if actual := x.target.Actual(); actual != nil {
		return x.attributes("the target that it wraps, "+actual.Name, x.targets[actual.Name], only) || isShown
	}
	return isShown
}

func (x *explainer) attributes(title string, t *model.Target, only string) bool {
	attrs := slices.DeleteFunc(slices.Clone(t.Attrs), func(attr value.Entry) bool {
		return only != "" && attr.Key != only || value.IsEmpty(attr.Value)
	})
	if only != "" && len(attrs) == 0 {
		return false
	}
	x.printf("\n%s\n", x.style.bold(title))
	x.at(t.Kind, t.Site, "")
	for _, attr := range attrs {
		x.printf("  %s = %s%s\n", attr.Key, attr.Value, x.sourceOf(t, attr))
		for _, site := range cmp.Or(t.Actual(), t).ConfiguredAt(attr.Key) {
			x.at("  changed by when_adapted", site, "")
		}
	}
	return true
}

// sourceOf accounts for the attributes that vsgen may add by itself.
func (x *explainer) sourceOf(t *model.Target, attr value.Entry) string {
	switch attr.Key {
	case "testonly":
		if needed := t.TestOnlyThrough(); needed != nil {
			return ", because it depends on :" + needed.Name
		}
		if needed, ok := x.Disk.Linked().TestOnlyThrough[t.Name]; ok {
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
	// The target that builds a variant's units, or one for a file of each.
	variant := cmp.Or(x.variantOf(x.target.Owner()), strings.TrimSuffix(name, "_units"))
	if isExplained, err := x.configuration(variant, path); isExplained && path != "" {
		return err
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
