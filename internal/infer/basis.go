package infer

import (
	"encoding/binary"
	"iter"
	"maps"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A search notes a digest of each lookup, and sums the digests of what they find. A later
// run has only the digests, and so looks them up in a table of all that can be found. Then
// a new file costs only the packages that were looking for it. The table is needed only
// if something has changed where the search has been: on its routes, or in all catalogs.

// A lookupKind tells paths from the names of each language, and either from their directories.
type lookupKind uint64

const (
	ofDirs lookupKind = 1
	// lookupKinds leaves room for fourteen languages. A kind is the low bits of a key.
	lookupKinds = 32
	keySize     = 8
	// ofBroken is the kind, and the key, of a look at the broken packages.
	ofBroken lookupKind = lookupKinds - 1
)

func kindOf(place imports.Place, language *imports.Language) lookupKind {
	var kind lookupKind
	if !place.IsPath {
		kind = 2 * lookupKind(1+slices.Index(languages, language))
	}
	if place.IsDir {
		kind |= ofDirs
	}
	return kind
}

func (k lookupKind) keyOf(name string) uint64 {
	return xxhash.Sum64String(name)*lookupKinds + uint64(k)
}

// answerOf is 0 for nothing.
func answerOf(key uint64, provisions []provision) uint64 {
	if len(provisions) == 0 {
		return 0
	}
	var space [64]byte
	data := binary.LittleEndian.AppendUint64(space[:0], key)
	for _, p := range provisions {
		data = binary.LittleEndian.AppendUint64(data, p.catalog.head)
		for _, h := range p.holders {
			data = binary.AppendUvarint(data, uint64(h)+1)
		}
		data = append(data, 0)
	}
	return xxhash.Sum64(data)
}

func (s *search) takesNotes() bool { return s.workspace.Disk.Record != nil }

// index is for what only the whole workspace can tell.
func (s *search) index() *index {
	survey := s.workspace.survey()
	s.basis.Catalogs = survey.digest
	return survey.index()
}

func (s *search) noteRoute(r route) {
	if !s.takesNotes() || s.basis.Catalogs != 0 {
		return
	}
	if s.routes == nil {
		s.routes = map[*dir]bool{}
	}
	if !s.routes[r.last] {
		s.routes[r.last] = true
		s.basis.Routes = append(s.basis.Routes, summary.Route{Dir: r.last.path, Digest: r.digest()})
	}
}

// brokenCatalogs returns the catalogs of the packages whose models have errors.
func (s *search) brokenCatalogs() []*Catalog {
	if s.takesNotes() {
		s.keys = binary.LittleEndian.AppendUint64(s.keys, uint64(ofBroken))
		s.basis.Answers += s.index().brokenDigest()
	}
	return s.index().broken
}

// provisionsAt returns the packages that have something at a place. The result is good until the next call.
func (s *search) provisionsAt(place imports.Place, language *imports.Language) []provision {
	if place.IsDir {
		return nil
	}
	var provisions []provision
	if place.IsPath {
		r := s.workspace.tree().routeTo(place.Key)
		s.noteRoute(r)
		provisions = r.provisions(s.provisions[:0], place.Key)
	} else {
		provisions = s.index().provisionsAt(place, language)
	}
	if s.takesNotes() {
		key := kindOf(place, language).keyOf(place.Key)
		s.keys = binary.LittleEndian.AppendUint64(s.keys, key)
		s.basis.Answers += answerOf(key, provisions)
	}
	return provisions
}

func (s *search) hasDir(place imports.Place, language *imports.Language) bool {
	has := s.index().hasDir(place, language)
	if s.takesNotes() {
		key := kindOf(place, language).keyOf(place.Key)
		s.keys = binary.LittleEndian.AppendUint64(s.keys, key)
		if has {
			s.basis.Answers += key
		}
	}
	return has
}

func (s *search) noteSighting(target label.Ref, isVisible bool) {
	if s.takesNotes() {
		s.basis.Sightings = append(s.basis.Sightings, summary.Sighting{Target: target, IsVisible: isVisible})
	}
}

func (s *search) finishedBasis() summary.Basis {
	s.basis.Keys = string(s.keys)
	if s.basis.Catalogs != 0 {
		s.basis.Routes = nil
	}
	return s.basis
}

// answersOf returns what every lookup of one kind finds.
func (x *index) answersOf(kind lookupKind) map[uint64]uint64 {
	if kind == ofBroken {
		return map[uint64]uint64{uint64(ofBroken): x.brokenDigest()}
	}
	answers := map[uint64]uint64{}
	place := imports.Place{IsPath: kind/2 == 0}
	var language *imports.Language
	keys, dirs := iter.Seq[string](x.paths), x.dirs
	if !place.IsPath {
		language = languages[kind/2-1]
		keys, dirs = maps.Keys(x.names[language]()), x.nameDirs[language]
	}
	if kind&ofDirs != 0 {
		for dir := range dirs() {
			answers[kind.keyOf(dir)] = kind.keyOf(dir)
		}
		return answers
	}
	for place.Key = range keys {
		key := kind.keyOf(place.Key)
		answers[key] = answerOf(key, x.provisionsAt(place, language))
	}
	return answers
}

// Confirm returns a resolution of an earlier run for the package at path if it still holds, and
// otherwise nil. It returns a copy if that can be confirmed more quickly next time.
func (w *Workspace) Confirm(path string, r *summary.Resolution) *summary.Resolution {
	if !w.isUnchanged(&r.Basis) {
		survey := w.survey()
		x := survey.index()
		var answers uint64
		for keys := []byte(r.Basis.Keys); len(keys) >= keySize; keys = keys[keySize:] {
			key := binary.LittleEndian.Uint64(keys)
			answers += x.answers[key%lookupKinds]()[key]
		}
		if answers != r.Basis.Answers {
			return nil
		}
		r = new(*r)
		r.Basis.Catalogs, r.Basis.Routes = survey.digest, nil
	}
	for _, s := range r.Basis.Sightings {
		if w.isVisible(s.Target, path) != s.IsVisible {
			return nil
		}
	}
	return r
}

// isUnchanged reports whether all is as it was where a search has been.
func (w *Workspace) isUnchanged(basis *summary.Basis) bool {
	if basis.Catalogs != 0 {
		return basis.Catalogs == w.survey().digest
	}
	return !slices.ContainsFunc(basis.Routes, func(before summary.Route) bool {
		return w.tree().routeTo(before.Dir+"/").digest() != before.Digest
	})
}
