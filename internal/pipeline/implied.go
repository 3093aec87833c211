package pipeline

import (
	"slices"

	"github.com/vsgen/vsgen/internal/buildfile/merge"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// apartAttr tells a macro which of its implied targets have rules of their own.
const apartAttr = "declared_apart"

// withoutImplied returns the targets that get a rule. An implied one does only if
// it must differ from what its macro would declare: by a hand edit, by a callback
// or in its visibility.
func withoutImplied(l *linked, survey *merge.Survey) []*model.Target {
	if !slices.ContainsFunc(l.targets, isImplied) {
		return l.targets
	}
	edits := map[string]merge.Written{}
	for _, written := range survey.Rules {
		edits[written.Name] = written
	}
	var targets []*model.Target
	places := map[string]int{}
	for _, t := range l.targets {
		if owner, unchanged := t.ImpliedBy(); owner != "" && l.replaced[t.Name] == nil {
			macro := *targets[places[owner]] // an adapter's own target comes first
			_, edited := edits[t.Name]
			keptAsRule := edits[owner].Kept && edits[owner].Kind != macro.Kind
			if unchanged && !edited && !keptAsRule && haveSameVisibility(t, &macro) {
				continue
			}
			listed, _ := macro.Attrs.Get(apartAttr)
			names, _ := listed.(value.List)
			macro.Attrs = macro.Attrs.With(apartAttr, append(slices.Clip(names), value.String(t.Name)))
			targets[places[owner]] = &macro
		}
		places[t.Name], targets = len(targets), append(targets, t)
	}
	return targets
}

func isImplied(t *model.Target) bool {
	owner, _ := t.ImpliedBy()
	return owner != ""
}

func haveSameVisibility(a, b *model.Target) bool {
	ofA, _ := a.Attrs.Get("visibility")
	ofB, _ := b.Attrs.Get("visibility")
	return value.Equal(ofA, ofB)
}
