package imports

import (
	"slices"
	"strings"
)

// Conditions returns the evaluator for a file in one target, given what the file defines, sorted.
type Conditions func(file File, defined []string) Evaluator

// An Evaluator evaluates the tests of one file. isTooDeep says that the result is Unknown because of [MaxNesting].
type Evaluator func(test string) (truth Truth, isTooDeep bool)

// Keep returns the branches in a form that can be evaluated and has no part of the text, or nil if there are none.
func (f *Found) Keep() *Branches {
	if len(f.Imports) == 0 || len(f.Conditions) == 0 && f.Guard == "" {
		return nil
	}
	b := &Branches{Guard: strings.Clone(f.Guard)}
	if len(f.Conditions) == 0 {
		return b
	}
	b.Conditions, b.Defined = slices.Clone(f.Conditions), slices.Compact(slices.Sorted(slices.Values(f.Defined)))
	for i := range b.Conditions {
		b.Conditions[i].Test = strings.Clone(b.Conditions[i].Test)
	}
	for i := range b.Defined {
		b.Defined[i] = strings.Clone(b.Defined[i])
	}
	return b
}

// Truths hold, by its number, what each condition comes to together with those outside it.
type Truths []Truth

// Of returns that of a condition, or with 0 that of the whole file. If there are no truths, all is True.
func (t Truths) Of(condition int32) Truth {
	if t == nil {
		return True
	}
	return t[condition]
}

// Evaluate is for branches from [Found.Keep]. isCutOff says that a condition is Unknown because of [MaxNesting].
func (b *Branches) Evaluate(in Conditions, file File) (truths Truths, isCutOff bool) {
	whole := True
	if b.Guard != "" {
		if truth, _ := in(file, nil)(b.Guard); truth == False {
			whole = Unknown // since the guard need not hold all of the file
		}
	}
	if whole == True && len(b.Conditions) == 0 {
		return nil, false
	}
	evaluate := in(file, b.Defined)
	truths = append(make(Truths, 0, 1+len(b.Conditions)), whole)
	for _, c := range b.Conditions {
		own, isTooDeep := Unknown, c.Depth > MaxNesting
		if !isTooDeep {
			own, isTooDeep = evaluate(c.Test)
		}
		if c.Negated {
			own = own.Not()
		}
		isCutOff = isCutOff || isTooDeep && truths[c.Outer] != False
		truths = append(truths, truths[c.Outer].And(own))
	}
	return truths, isCutOff
}

// Anywhere returns the imports that a file has in a target of which nothing is known.
func (l *Language) Anywhere(found *Found) []Import {
	var truths Truths
	if branches := found.Keep(); branches != nil {
		truths, _ = branches.Evaluate(l.NewConditions(Target{}), File{})
	}
	var kept []Import
	for _, imp := range found.Imports {
		if truths.Of(imp.Condition) == Unknown {
			imp.Kind |= Conditional
		}
		if truths.Of(imp.Condition) != False {
			kept = append(kept, imp)
		}
	}
	return kept
}
