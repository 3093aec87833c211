package report

import (
	"strings"

	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// settingsOf returns what a variant's configuration sets, and whether it has one.
func (p Package) settingsOf(variant string) (settings value.Dict, isConfigured bool) {
	configuration := p.Model.Configuration(variant)
	if configuration == nil {
		return nil, false
	}
	for _, property := range (Style{}).properties(configuration) {
		if v := configuration.Peek(property); !value.IsEmpty(v) {
			settings = settings.With(property.Name, v)
		}
	}
	return settings, true
}

// describeSettings returns a line for each, or else one that says that there is none.
func describeSettings(settings value.Dict) (lines []string) {
	for _, setting := range settings {
		lines = append(lines, setting.Key+" = "+setting.Value.String())
	}
	if lines == nil {
		return []string{"as the command line"}
	}
	return lines
}

func (t *tree) configurations() {
	for i, variant := range t.Model.View().Variants() {
		if settings, isConfigured := t.settingsOf(variant); isConfigured {
			t.section(i, "configurations")
			t.line(1, t.style.bold, variant)
			for _, line := range describeSettings(settings) {
				t.line(2, nil, line)
			}
		}
	}
}

// configuration explains that of a variant, or the part that a path such as configuration.copt leads to. It reports whether it has.
func (x *explainer) configuration(variant, path string) (isExplained bool, err error) {
	const prefix = "configuration"
	configuration, segments := x.Model.Configuration(variant), strings.Split(path, ".")
	if configuration == nil || path != "" && segments[0] != prefix {
		return false, nil
	}
	if settings, _ := x.settingsOf(variant); settings == nil && len(segments) == 1 {
		x.printf("\n%s\n  It is the command line's.\n", x.style.bold(prefix))
	}
	return true, x.follow(configuration, prefix+".", segments[1:])
}

// variantOf returns that of a source set or a slot, or else "".
func (p Package) variantOf(e *element.Element) string {
	if s := p.Model.SourceSetOf(e); s != nil {
		return s.Unit.Variant
	}
	if slot := p.Model.SlotOf(e); slot != nil {
		return slot.Projection.Variant
	}
	return ""
}
