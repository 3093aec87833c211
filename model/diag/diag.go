// Package diag describes positions, and the errors, warnings and notes that
// refer to them. Every part of vsgen reports through these values; only the
// command prints them.
package diag

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Site is a position in a file, with the chain of calls that led to it.
// A nil *Site is an unknown position.
type Site struct {
	File         string // relative to the workspace, with forward slashes
	Line, Column int    // from 1; 0 when unknown
	Caller       *Site
}

// String returns "file:line:column", less what is unknown.
func (s *Site) String() string {
	switch {
	case s == nil:
		return "?"
	case s.Line == 0:
		return s.File
	case s.Column == 0:
		return s.File + ":" + strconv.Itoa(s.Line)
	}
	return s.File + ":" + strconv.Itoa(s.Line) + ":" + strconv.Itoa(s.Column)
}

// editable returns the innermost site outside the files that vsgen ships.
func (s *Site) editable() *Site {
	for at := s; at != nil; at = at.Caller {
		if !strings.HasPrefix(at.File, "@vsgen//") {
			return at
		}
	}
	return s
}

// A Locator tells where the code that is calling into the model stands. An
// interpreter supplies one; without it, diagnostics have no position.
type Locator func() *Site

// Site returns the current position, or nil if l is nil.
func (l Locator) Site() *Site {
	if l == nil {
		return nil
	}
	return l()
}

// Severity says what a diagnostic means for the run.
type Severity int

// Only an Error stops a package from being written.
const (
	Error Severity = iota
	Warning
	Note
	Printed // what the user's own code printed
)

// A Diagnostic says where something is wrong, what, and what to do about it.
type Diagnostic struct {
	Severity Severity
	Site     *Site
	Message  string
	Related  []Related
	Remedy   string
}

// Related points at another place that has a part in a diagnostic.
type Related struct {
	Site    *Site
	Message string
}

// Errorf returns an error at site.
func Errorf(site *Site, format string, args ...any) *Diagnostic {
	return &Diagnostic{Site: site, Message: fmt.Sprintf(format, args...)}
}

// Warningf returns a warning at site.
func Warningf(site *Site, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Warning, Site: site, Message: fmt.Sprintf(format, args...)}
}

// Notef returns a note at site.
func Notef(site *Site, format string, args ...any) *Diagnostic {
	return &Diagnostic{Severity: Note, Site: site, Message: fmt.Sprintf(format, args...)}
}

// See adds a related place to d, and returns d.
func (d *Diagnostic) See(site *Site, format string, args ...any) *Diagnostic {
	d.Related = append(d.Related, Related{site, fmt.Sprintf(format, args...)})
	return d
}

// Fix sets the remedy of d, a full sentence, and returns d.
func (d *Diagnostic) Fix(format string, args ...any) *Diagnostic {
	d.Remedy = fmt.Sprintf(format, args...)
	return d
}

// Error returns "file:line:column: message", then an indented line for each
// caller, each related place and the remedy.
func (d *Diagnostic) Error() string {
	const mostCallers = 8
	var b strings.Builder
	site := d.Site.editable()
	if site != nil {
		b.WriteString(site.String() + ": ")
	}
	switch d.Severity {
	case Warning:
		b.WriteString("warning: ")
	case Note:
		b.WriteString("note: ")
	case Printed:
		return b.String() + d.Message
	}
	b.WriteString(d.Message)
	for n := 0; site != nil && site.Caller != nil; n++ {
		site = site.Caller
		if n < mostCallers || site.Caller == nil {
			b.WriteString("\n  " + site.String() + ": called from here")
		}
	}
	for _, related := range d.Related {
		b.WriteString("\n  ")
		if related.Site != nil {
			b.WriteString(related.Site.editable().String() + ": ")
		}
		b.WriteString(related.Message)
	}
	if d.Remedy != "" {
		b.WriteString("\n  " + d.Remedy)
	}
	return b.String()
}

// A List is several diagnostics, and an error that holds them all.
type List []*Diagnostic

// From returns the diagnostics in err, which may be nil. Those without a
// position, and an error of any other type, are placed at site.
func From(err error, site *Site) List {
	if err == nil {
		return nil
	}
	list, ok := errors.AsType[List](err)
	if !ok {
		d, ok := errors.AsType[*Diagnostic](err)
		if !ok {
			d = &Diagnostic{Message: err.Error()}
		}
		list = List{d}
	}
	list = slices.Clone(list)
	for i, d := range list {
		if d.Site == nil {
			placed := *d
			placed.Site = site
			list[i] = &placed
		}
	}
	return list
}

// Err returns l if it holds an [Error], and nil otherwise.
func (l List) Err() error {
	if slices.ContainsFunc(l, func(d *Diagnostic) bool { return d.Severity == Error }) {
		return l
	}
	return nil
}

// Error returns the diagnostics one below the other, without repeats.
func (l List) Error() string {
	var texts []string
	seen := map[string]bool{}
	for _, d := range l {
		if text := d.Error(); !seen[text] {
			seen[text] = true
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, "\n")
}
