package infer

import (
	"slices"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A lookup is the questions that the imports of one package ask of the index.
type lookup struct {
	*Index
	ctx *engine.Context
	own *Catalog
	// owners holds the catalog, or nil, that serves each directory which has been asked for.
	owners map[string]*Catalog
}

// A hit is a match with its catalog.
type hit struct {
	catalog   *Catalog
	providers []int32
}

// hitsAt appends the packages that have something at a place.
func (l *lookup) hitsAt(hits []hit, place imports.Place, language *imports.Language) []hit {
	switch {
	case place.IsDir:
	case place.IsPath:
		if c := l.ownerOf(place.Key); c != nil {
			if providers, _ := c.providersOf(place.Key); providers != nil {
				return append(hits, hit{c, providers})
			}
		}
	default:
		for _, m := range l.names[language].matches.Get(l.ctx, place.Key) {
			hits = append(hits, hit{l.catalogs.Get(l.ctx, m.pkg), m.providers})
		}
	}
	return hits
}

// longestPath is that of any file system. A longer one would only make a chain of queries as deep.
const longestPath = 4096

// ownerOf returns the catalog in which a file would be, or nil.
func (l *lookup) ownerOf(file string) *Catalog {
	dir, _ := relpath.Split(file)
	if l.isOwnDir(dir) {
		dir = l.own.path // most paths that are tried there do not exist, and need no query each
	}
	c, isKnown := l.owners[dir]
	if !isKnown && len(dir) <= longestPath {
		if path := l.owner.Get(l.ctx, dir); path != nil {
			c = l.catalogs.Get(l.ctx, *path)
		}
		l.owners[dir] = c
	}
	return c
}

// isOwnDir reports whether a directory is in the package that imports, and no other package can be there.
func (l *lookup) isOwnDir(dir string) bool {
	if !relpath.Within(l.own.path, dir) {
		return false
	}
	for ; dir != l.own.path && l.own.subdirs != nil; dir, _ = relpath.Split(dir) {
		if _, isThere := slices.BinarySearch(l.own.subdirs, dir); isThere {
			return false
		}
	}
	return true
}

// hasDir reports whether any package has something below a place.
func (l *lookup) hasDir(place imports.Place, language *imports.Language) bool {
	if place.IsPath {
		return l.isPathDir.Get(l.ctx, place.Key)
	}
	return l.names[language].isDir.Get(l.ctx, place.Key)
}

// isVisible reports whether the package may depend on a target. Only Bazel can tell for one that is not known.
func (l *lookup) isVisible(target label.Ref) bool {
	viewer := summary.Viewer{Path: l.own.path, IsOwn: l.workspace.Repositories().IsOwn, Summary: l.summaryOf}
	t := l.summaryOf(target.Package).Find(target.Name)
	return t == nil || viewer.Sees(target.Package, t)
}

func (l *lookup) summaryOf(path string) *summary.Package { return l.summaries.Get(l.ctx, path) }

// visibleAlias returns one that stands for a target, directly or through others.
func (l *lookup) visibleAlias(target label.Ref) (alias label.Ref, isFound bool) {
	chain := []label.Ref{target}
	for i := 0; i < len(chain); i++ { // the loop adds to chain
		for _, alias := range l.aliases.Get(l.ctx, chain[i].String()) {
			if l.isVisible(alias) {
				return alias, true
			}
			if !slices.Contains(chain, alias) {
				chain = append(chain, alias)
			}
		}
	}
	return label.Ref{}, false
}
