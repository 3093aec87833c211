package infer

import (
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/model/diag"
)

// An origin is where imports are looked for from. One file stands for all of its directory and language.
type origin struct {
	imports.File
	language *imports.Language
	resolver imports.Resolver
}

// stands reports whether o, which may be nil, stands for a file too.
func (o *origin) stands(file imports.File, language *imports.Language) bool {
	return o != nil && o.language == language && sameDir(o.Path, file.Path) && sameDir(o.Relative, file.Relative)
}

func sameDir(a, b string) bool {
	ofA, _ := relpath.Split(a)
	ofB, _ := relpath.Split(b)
	return ofA == ofB
}

// A reading is a source as one target compiles it.
type reading struct {
	*origin
	source *source
	truths imports.Truths
	// kind is what all of its imports have.
	kind imports.Kind
}

// each yields a use for each import that is in no false branch.
func (r reading) each(yield func(use) bool) {
	for i := range r.source.mentions {
		m := &r.source.mentions[i]
		u := use{origin: r.origin, mention: m, source: r.source, kind: m.kind | r.kind}
		if r.truths.Of(m.condition) == imports.False || u.is(imports.Declared) {
			continue
		}
		if r.truths.Of(m.condition) == imports.Unknown {
			u.kind |= imports.Conditional
		}
		if !yield(u) {
			return
		}
	}
}

// A use is one import of one file, for one subject.
type use struct {
	*origin
	*mention
	source *source
	// kind is the mention's, with what the subject adds.
	kind imports.Kind
}

func (u use) is(kind imports.Kind) bool { return u.kind&kind != 0 }

func (u use) site() *diag.Site { return u.source.siteOf(u.mention) }

func (u use) asImport() imports.Import { return imports.Import{Name: u.name, Kind: u.kind} }

func (u use) places(places []imports.Place) []imports.Place {
	return u.resolver.Places(places, u.File, u.asImport())
}

func (u use) isRelative() bool {
	top, _ := u.resolver.Distribution(u.name)
	return top == ""
}

// implying returns an import that u brings with it, if anything has it.
func (u use) implying(name string) use {
	implied := *u.mention
	implied.name = name
	u.mention, u.kind = &implied, imports.Conditional
	return u
}

// parents returns the imports of the modules that u runs on its way.
func (u use) parents() []use {
	if u.language.Parents == nil {
		return nil
	}
	var implied []use
	for _, name := range u.language.Parents(u.File, u.name) {
		implied = append(implied, u.implying(name))
	}
	return implied
}

// module returns the name to speak of: a member may be no file.
func (u use) module() string {
	if !u.is(imports.Member) {
		return u.name
	}
	end := strings.LastIndex(u.name, u.language.Separator)
	if strings.Trim(u.name[:end], u.language.Separator) == "" {
		return u.name
	}
	return u.name[:end]
}
