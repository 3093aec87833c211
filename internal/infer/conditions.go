package infer

import (
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/diag"
)

// evaluate returns what the conditions of a source come to in the target.
func (r *resolution) evaluate(file imports.File, src *source) imports.Truths {
	if r.conditions[src.language] == nil {
		r.conditions[src.language] = src.language.NewConditions(r.target)
	}
	truths, isCutOff := src.branches.Evaluate(r.conditions[src.language], file)
	if isCutOff {
		d := diag.Notef(&diag.Site{File: src.path}, "a condition is nested more than %d deep, and counts as unknown", imports.MaxNesting)
		r.pkg.noteOnce(d.Fix("If it must be known in each variant, make it simpler."))
	}
	return truths
}

// A Decision is what became of an import that stands under a condition.
type Decision struct {
	Import string
	Site   *diag.Site
	// Truth is what all of its conditions come to, and By is the one that settles that.
	Truth imports.Truth
	By    imports.Condition
}

// Decisions returns those of a target, in the order of its files.
func (p *Package) Decisions(target string) []Decision {
	var decisions []Decision
	for _, r := range p.conditional[target] {
		for i := range r.source.mentions {
			if m := &r.source.mentions[i]; m.condition != 0 {
				decisions = append(decisions, Decision{m.name, r.source.siteOf(m), r.truths[m.condition], r.deciding(m.condition)})
			}
		}
	}
	return decisions
}

// deciding returns a condition itself if it holds, and otherwise the outermost that comes to the same.
func (r reading) deciding(number int32) imports.Condition {
	truth, c := r.truths[number], r.source.branches.Conditions[number-1]
	for truth != imports.True && c.Outer != 0 && r.truths[c.Outer] == truth {
		c = r.source.branches.Conditions[c.Outer-1]
	}
	return c
}
