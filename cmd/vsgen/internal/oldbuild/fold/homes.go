package fold

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// placeBesideOthers gives a library the headers that it does not include itself. Those that nobody
// includes may be for its users, or be named by a macro, and without them no pattern would fit.
func (p *placing) placeBesideOthers(headers []string) {
	homes, wished := p.homes(), map[string]*layer{}
	for _, l := range p.layers {
		for _, file := range l.listed {
			if l.isLibrary() && wished[file] == nil {
				wished[file] = l
			}
		}
	}
	isCompiled := map[string]bool{}
	for _, l := range p.layers {
		for _, file := range l.sources {
			isCompiled[file] = true
		}
	}
	for _, file := range headers {
		home := homes.of(file)
		if home == nil || home == p.shared && !isPublic(file) {
			home = wished[file]
		}
		isOfProgram := p.users[file] != nil && homes.hasPrograms[dirOf(file)] && wished[file] == nil
		if p.owners[file] == nil && home != nil && !isOfProgram && !p.isOfIdleSource(file, isCompiled) && !slices.Contains(p.Shadowed, file) {
			p.tryIn(home, file, homes)
		}
	}
}

// isOfIdleSource reports whether nobody includes a header, and this variant does not compile the source of the same name.
func (p *placing) isOfIdleSource(file string, isCompiled map[string]bool) bool {
	stem := strings.TrimSuffix(file, path.Ext(file))
	isIdle := func(extension string) bool { return p.tree.Has(stem+extension) && !isCompiled[stem+extension] }
	return p.users[file] == nil && slices.ContainsFunc(cc.Sources, isIdle)
}

// tryIn gives a library a file and what that includes, unless any of it cannot be there.
func (p *placing) tryIn(home *layer, file string, homes homes) {
	taken, fits := []string{file}, true
	flags := oldbuild.Flags{Includes: home.flags.Includes}
	if users := p.users[file]; users != nil {
		flags.Includes = users[0].flags.Includes
	}
	for i := 0; fits && i < len(taken); i++ { // the loop adds to taken
		fits = home == p.shared || p.serves(home, taken[i])
		for _, include := range p.preprocessor.Includes(taken[i], flags.Includes) {
			switch owner := p.owners[include.File]; {
			case include.File == "":
				fits = fits && (p.users[taken[i]] != nil || include.Kind&(imports.Conditional|imports.System) != 0)
			case owner != nil:
				fits = fits && (owner == home || owner == p.shared || home.below[owner])
			case !isGenerated(include.File) && (homes.of(include.File) != home || !isHeader(include.File)):
				fits = false
			case !slices.Contains(taken, include.File):
				taken = append(taken, include.File)
			}
			if include.File != "" && !slices.Contains(p.includes[taken[i]], include.File) {
				p.includes[taken[i]] = append(p.includes[taken[i]], include.File)
			}
		}
	}
	for i := 0; fits && i < len(taken); i++ {
		p.owners[taken[i]] = home
	}
}

// homes tells for each directory the library that has most of its code.
type homes struct {
	libraries   map[string]*layer
	hasPrograms map[string]bool
}

func (p *placing) homes() homes {
	h := homes{map[string]*layer{}, map[string]bool{}}
	type place struct {
		dir   string
		layer *layer
	}
	counts := map[place]int{}
	count := func(file string, l *layer) {
		at := place{dirOf(file), l}
		if counts[at]++; counts[at] > counts[place{at.dir, h.libraries[at.dir]}] {
			h.libraries[at.dir] = l
		}
	}
	for _, l := range p.layers {
		for _, file := range l.sources {
			if l.isLibrary() {
				count(file, l)
			} else {
				h.hasPrograms[dirOf(file)] = true
			}
		}
	}
	for _, file := range slices.Sorted(maps.Keys(p.owners)) {
		count(file, p.owners[file])
	}
	return h
}

// of returns the library for a header, or nil. Below a directory such as include, that may be the one of a directory above.
func (h homes) of(file string) *layer {
	dir := dirOf(file)
	for h.libraries[dir] == nil && !h.hasPrograms[dir] && isPublic(dir) {
		dir, _ = relpath.Split(dir)
	}
	return h.libraries[dir]
}
