package fold

import (
	"maps"
	"path"
	"slices"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// The old build lets any file include any other. Bazel needs each header in a target, at or below all that include it.
// So a header goes to the first of these that fits:
//
//  1. the lowest library that includes it, if all its other users link that one;
//  2. a layer of headers alone, if libraries that do not link each other include it;
//  3. the library whose headers lie around it, if all its users link that one;
//  4. the layer of headers, if it is in a directory such as include;
//  5. each program that includes it.

// A placing is the work of that, for one variant.
type placing struct {
	*variant
	// users holds the layers that come to each file, and includes what each file includes in any of those.
	users    map[string][]*layer
	includes map[string][]string
	// sure holds the files that each source or header includes on no condition, if inference can read it.
	sure   map[string][]string
	owners map[string]*layer
	shared *layer
}

func (v *variant) placeHeaders(files *index) {
	p := &placing{variant: v, users: map[string][]*layer{}, includes: map[string][]string{}, sure: map[string][]string{}}
	p.owners, p.shared = map[string]*layer{}, &layer{below: map[*layer]bool{}, isWhole: true}
	for _, l := range v.layers {
		p.follow(l)
	}
	included := slices.Sorted(maps.Keys(p.users))
	for _, file := range included {
		p.placeInLibrary(file)
	}
	for _, file := range included {
		if p.owners[file] == nil && slices.ContainsFunc(p.users[file], (*layer).isLibrary) {
			p.share(file)
		}
	}
	p.placeBesideOthers(slices.Concat(files.headers, strs.Where(included, isGenerated)))
	for _, file := range included {
		if p.owners[file] == nil && isPublic(file) && p.needsNoLibrary(file, map[string]bool{}) {
			p.share(file)
		}
	}
	p.handOut(included)
}

func (p *placing) follow(l *layer) {
	l.contested = map[string]bool{}
	p.preprocessor.Walk(l.sources, &l.flags, func(from string, include oldbuild.Include) {
		file := include.File
		if file == "" {
			return
		}
		if users := p.users[file]; len(users) == 0 || users[len(users)-1] != l {
			p.users[file] = append(users, l)
		}
		if !slices.Contains(p.includes[from], file) {
			p.includes[from] = append(p.includes[from], file)
		}
		if include.Kind&imports.Conditional == 0 && !isGenerated(from) && !slices.Contains(p.sure[from], file) {
			p.sure[from] = append(p.sure[from], file)
		}
		for _, dir := range include.Dirs {
			l.contested[dir] = l.contested[dir] || len(include.Dirs) > 1
		}
	})
}

// serves reports whether all that include a file link a library.
func (p *placing) serves(library *layer, file string) bool {
	return !slices.ContainsFunc(p.users[file], func(user *layer) bool { return user != library && !user.below[library] })
}

func (p *placing) placeInLibrary(file string) {
	if lowest := p.users[file][0]; lowest.isLibrary() && p.serves(lowest, file) {
		p.owners[file] = lowest
	}
}

// share takes along all that the file includes, so that the layer of headers depends on no other.
func (p *placing) share(file string) {
	if p.owners[file] != p.shared {
		p.owners[file] = p.shared
		for _, next := range p.includes[file] {
			p.share(next)
		}
	}
}

func (p *placing) needsNoLibrary(file string, seen map[string]bool) bool {
	if seen[file] {
		return true
	}
	seen[file] = true
	isFree := p.owners[file] == nil || p.owners[file] == p.shared
	return isFree && !slices.ContainsFunc(p.includes[file], func(next string) bool { return !p.needsNoLibrary(next, seen) })
}

func isHeader(file string) bool { return slices.Contains(cc.Headers, path.Ext(file)) }

func isPublic(file string) bool {
	return !tree.IsTestDir(file) && slices.Contains(tree.DirsOf(file), "include")
}

// handOut gives each layer its files, and the edges that they make.
func (p *placing) handOut(included []string) {
	for _, file := range slices.Sorted(maps.Keys(p.owners)) {
		p.owners[file].held = append(p.owners[file].held, file)
	}
	for _, file := range strs.Where(included, func(file string) bool { return p.owners[file] == nil }) {
		for _, user := range p.users[file] {
			user.held = append(user.held, file)
		}
	}
	needsShared := func(file string) bool { return p.owners[file] == p.shared }
	var paths [][]string
	for _, l := range p.layers {
		l.includes = map[*layer]bool{}
		files := slices.Concat(strs.Without(l.sources, l.mains()), l.held)
		for _, file := range files {
			for _, next := range p.sure[file] {
				l.includes[p.owners[next]] = true
			}
		}
		includesShared := func(file string) bool { return slices.ContainsFunc(p.includes[file], needsShared) }
		if slices.ContainsFunc(l.flags.Forced, needsShared) || slices.ContainsFunc(slices.Concat(l.sources, l.held), includesShared) {
			l.link(p.shared)
		}
		for _, linked := range l.links {
			maps.Copy(l.below, linked.below)
		}
		if l.below[p.shared] {
			paths = append(paths, l.flags.Includes)
		}
	}
	if p.shared.held != nil {
		holdsAny := func(dir string) bool { return len(tree.Under(dir, p.shared.held)) > 0 }
		p.shared.name, p.shared.flags.Includes = p.layerNames.pick("headers"), strs.Where(common(paths), holdsAny)
		p.layers = slices.Insert(p.layers, 0, p.shared)
	}
}

// mains returns the files that get targets of their own.
func (l *layer) mains() (files []string) {
	if l.isEach() {
		for _, p := range l.programs {
			files = append(files, p.main)
		}
	}
	return files
}
