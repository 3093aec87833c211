// Package merge brings the text of a build file up to date with the rules that
// vsgen wants in it, without losing anything that a person wrote.
//
// It comes between render and write, and touches no disk. Before that, it tells
// the earlier stages what people have written in the file: see [File.Survey].
//
// The result is the old text with edits spliced in, never a reprint of the
// file. A rule is printed again only if one of its values changes, and even
// then what vsgen does not own in it is copied byte for byte. The work goes
// from the outside in, a file of this package for each level: the file's
// statements, a rule's attributes, an attribute's operands, a value's items.
package merge

import (
	"bytes"
	"slices"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/internal/buildfile/distinct"
	"github.com/vsgen/vsgen/internal/buildfile/marker"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
	"github.com/vsgen/vsgen/model/diag"
)

// Options describe the file, and how bold the merge may be.
type Options struct {
	// Path is the file's, in the workspace.
	Path string
	// Labels tells the file's labels apart.
	Labels *distinct.Package
	// Force adopts or removes what would otherwise be a conflict.
	Force bool
	// Adopt takes over a hand-written rule or attribute, and marks "# keep" whatever vsgen would drop from it.
	Adopt bool
	// Deleted reports whether a path in the package names nothing on disk.
	Deleted func(path string) bool
}

// A File is the text of a build file, which may be empty. It is parsed once at
// most, and not at all if it holds just what vsgen wants.
type File struct {
	text    []byte
	options Options
	parsed  *merger
	// Misread says that the merge found a person's operand where the marker has
	// vsgen's. The survey went by the marker, which the merged text corrects.
	Misread bool
	// IsUntouched tells the merge that the text is just as vsgen left it.
	IsUntouched bool
	// Removed names the generated rules that the merge has taken out.
	Removed []string
}

// New returns the file that holds text.
func New(text []byte, options Options) *File { return &File{text: text, options: options} }

// Text returns what the file holds.
func (f *File) Text() []byte { return f.text }

// Merge returns the text merged with rules. If the diagnostics hold an error, it is the old text.
func (f *File) Merge(rules []*Rule) ([]byte, diag.List) {
	if len(rules) == 0 && !bytes.Contains(f.text, []byte(marker.Tag)) {
		return f.text, nil
	}
	// Most files hold nothing but what vsgen wrote, and are current. Comparing
	// with a new file shows that without parsing.
	if f.parsed == nil {
		fresh, found := parse(nil, f.options).result(rules)
		if len(f.text) == 0 || bytes.Equal(f.text, fresh) {
			return fresh, found
		}
	}
	m := f.parse()
	f.parsed = nil // a merge uses up the nodes
	m.isUntouched = f.IsUntouched
	text, found := m.result(rules)
	f.Misread, f.Removed = m.misread, m.removed
	return text, found
}

func (f *File) parse() *merger {
	if f.parsed == nil {
		f.parsed = parse(f.text, f.options)
	}
	return f.parsed
}

// A merger holds the state of one merge.
type merger struct {
	Options
	source []byte
	file   *build.File
	layout *layout
	found  diag.List
	// These two are made when first needed.
	names  map[string]bool
	loaded map[string]origin
	// These are as in [File].
	misread, isUntouched bool
	removed              []string

	variables  syntax.Variables
	statements []*statement
}

// declared returns the names of the file's rules and of their outputs, which are
// on no disk and yet are no deleted files.
func (m *merger) declared() map[string]bool {
	if m.names == nil {
		m.names = map[string]bool{}
		for _, stmt := range m.file.Stmt {
			if call, ok := stmt.(*build.CallExpr); ok {
				rule := &build.Rule{Call: call}
				for _, name := range append(rule.AttrStrings("outs"), rule.AttrString("out"), rule.ExplicitName()) {
					m.names[name] = true
				}
			}
		}
	}
	return m.names
}

// parse returns a merger of text. If it cannot be merged, the merger has found an error.
func parse(text []byte, options Options) *merger {
	m := &merger{Options: options, source: text, file: &build.File{}}
	if len(text) == 0 {
		return m
	}
	file, err := syntax.Parse(options.Path, text)
	if err != nil {
		m.found = diag.From(err, &diag.Site{File: options.Path})
		return m
	}
	detachHeading(file)
	m.file = file
	m.variables = syntax.VariablesOf(file)
	m.statements = m.index(file)
	return m
}

func (m *merger) result(rules []*Rule) ([]byte, diag.List) {
	if m.found.Err() == nil {
		m.layout = newLayout(m.source, m.file, m.statements)
		m.merge(m.statements, rules)
	}
	if m.found.Err() != nil {
		return m.source, slices.DeleteFunc(m.found, func(d *diag.Diagnostic) bool { return d.Severity != diag.Error })
	}
	merged := m.layout.text()
	if len(m.source) > 0 && !bytes.Equal(m.source, merged) {
		// Splicing text is the one step that could break a file, so it is checked.
		if err := parse(merged, m.Options).found.Err(); err != nil {
			return m.source, diag.List{diag.Errorf(&diag.Site{File: m.Path}, "vsgen cannot edit this file safely: the result would not parse").
				See(nil, "%v", err).Fix("Format the file with buildifier, and run vsgen again.")}
		}
	}
	return merged, joinNotes(m.found)
}

// joinNotes makes the notes of a file one, since one change of the model can
// touch every rule.
func joinNotes(found diag.List) diag.List {
	var joined diag.List
	var first *diag.Diagnostic
	for _, d := range found {
		switch {
		case d.Severity != diag.Note:
			joined = append(joined, d)
		case first == nil:
			first = d
			joined = append(joined, d)
		default:
			first.See(d.Site, "%s", d.Message)
			if d.Remedy != first.Remedy {
				first.Fix(`To keep what you wrote, mark its rule, attribute, item or load "# keep".`)
			}
		}
	}
	return joined
}

// A statement is a call with a name, at the top level of the file.
type statement struct {
	call    *build.CallExpr
	name    string
	marker  *marker.Marker // nil for a hand-written rule
	comment build.Comment  // that holds the marker
	wanted  *Rule
	// adopted holds the arguments that this merge has taken over, and so prints again.
	adopted map[build.Expr]bool
}

func (s *statement) kept() bool { return hasKeep(s.call.Comment()) }

// managed reports whether the merge will rewrite or remove s, conflicts aside.
func (s *statement) managed() bool { return (s.marker != nil || s.wanted != nil) && !s.kept() }

// index finds the file's rules and reads their markers.
func (m *merger) index(file *build.File) []*statement {
	var statements []*statement
	byName := map[string]*statement{}
	var loose []build.Comment // between the statement before and this one
	for _, stmt := range file.Stmt {
		s := &statement{}
		if call, ok := stmt.(*build.CallExpr); ok {
			s.call, s.name = call, (&build.Rule{Call: call}).ExplicitName()
		}
		m.readMarkers(s, stmt.Comment().Before)
		if s.marker == nil {
			m.readMarkers(s, loose) // a blank line may have come between
		}
		loose = stmt.Comment().After
		m.readMarkers(&statement{}, loose)
		if s.name == "" {
			continue
		}
		if s.marker != nil && !s.kept() {
			s.takeAsLiterals(s.marker.Symbols, s.marker.Owns)
		}
		if other := byName[s.name]; other != nil {
			m.report(diag.Errorf(m.siteOf(stmt), "two rules are named %s", s.name).
				See(m.siteOf(other.call), "the other is here").Fix("Rename or remove one."))
		}
		byName[s.name], statements = s, append(statements, s)
	}
	return statements
}

func (m *merger) readMarkers(s *statement, comments []build.Comment) {
	for _, comment := range comments {
		if !marker.Is(comment.Token) {
			continue
		}
		site := syntax.Site(m.Path, comment.Start)
		switch parsed, err := marker.Parse(comment.Token); {
		case err != nil:
			m.report(diag.Errorf(site, "cannot read this marker: %v", err).
				Fix("If a later release wrote it, upgrade vsgen. Otherwise restore the line, or remove it with its rule."))
		case parsed.Rule != s.name:
			// A marker that was copied with its rule, or strayed from it, marks nothing.
		case s.marker != nil:
			m.report(diag.Errorf(site, "rule %s has two markers", s.name).Fix("Remove one."))
		default:
			s.marker, s.comment = &parsed, comment
		}
	}
}

func (m *merger) merge(existing []*statement, rules []*Rule) {
	byName := make(map[string]*statement, len(existing))
	for _, s := range existing {
		byName[s.name] = s
	}
	var written []*Rule
	for _, rule := range rules {
		s := byName[rule.Name]
		if s != nil {
			s.wanted = rule
		}
		if s != nil && !s.kept() {
			isNewlyWanted := func(attr string) bool { return rule.attr(attr) != nil && (s.marker == nil || !s.marker.Owns(attr)) }
			s.takeAsLiterals(rule.symbolNames(), isNewlyWanted)
		}
		if s != nil && !s.kept() && m.Adopt {
			m.adoptWhole(s)
		}
		if s == nil || !s.kept() {
			written = append(written, rule)
		}
	}
	callees := m.mergeLoads(existing, written)

	// A new rule goes after the one before it in rules, as it would in a new file.
	at := m.layout.end()
	if i := slices.IndexFunc(existing, func(s *statement) bool { return s.marker != nil }); i >= 0 {
		at = m.layout.before(existing[i].call)
	}
	for _, rule := range rules {
		s, callee := byName[rule.Name], callees[origin{rule.Kind, rule.Bzl}]
		if s == nil {
			at.insert(piece{text: rule.print(callee)})
			continue
		}
		at = m.layout.after(s.call)
		if !s.kept() {
			m.update(s, callee)
		}
	}
	for _, s := range existing {
		if s.managed() && s.wanted == nil {
			m.remove(s)
		}
	}
}

func (m *merger) report(d *diag.Diagnostic) { m.found = append(m.found, d) }

// noteLoss reports what a person might have wanted to keep, unless it must be vsgen's own.
func (m *merger) noteLoss(d *diag.Diagnostic) {
	if !m.isUntouched || m.Force {
		m.report(d)
	}
}

// conflict reports d unless the merge is forced, and says whether it may go on.
func (m *merger) conflict(d *diag.Diagnostic) bool {
	if !m.Force {
		m.report(d)
	}
	return m.Force
}

func (m *merger) siteOf(e build.Expr) *diag.Site {
	start, _ := e.Span()
	return syntax.Site(m.Path, start)
}

func (m *merger) textOf(e build.Expr) []byte {
	start, end := e.Span()
	return m.source[start.Byte:min(end.Byte, len(m.source))]
}
