package infer

import (
	"slices"

	"github.com/vsgen/vsgen/model/diag"
)

// This file finds the files of a unit that take a name from the standard library.

// appendHiding appends a file if it may. One at the workspace's root is found only by a name in quotes.
func (r *resolution) appendHiding(hiding []held, h held) []held {
	for _, language := range languages {
		if language.HidesStandard != nil && h.Relative != h.Path && len(h.roots) > 0 && language.HidesStandard(h.Relative, r.platform) {
			return append(hiding, h)
		}
	}
	return hiding
}

// warnOfHiding waits until all files are read, since a header such as <version> does not show its language.
// One standard header includes another, so any of them puts the unit at risk. With none, only its users are.
func (r *resolution) warnOfHiding(hiding []held) {
	canHide := func(file reading) bool { return file.language.HidesStandard != nil }
	for _, h := range hiding {
		if _, isMeant := r.rules[h.Relative]; isMeant || !slices.ContainsFunc(r.files, canHide) {
			continue
		}
		d := hidesStandard(h)
		if !slices.ContainsFunc(r.files, importsStandard) {
			d.Severity = diag.Note
		}
		r.pkg.found = append(r.pkg.found, d)
	}
}

func importsStandard(file reading) bool {
	for u := range file.each {
		if isStandard, comesLast := u.resolver.IsStandard(u.asImport()); isStandard && !comesLast {
			return true
		}
	}
	return false
}
