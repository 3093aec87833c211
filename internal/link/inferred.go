package link

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model/diag"
)

// An Inferred is a label that an import adds to an attribute.
type Inferred struct {
	Attr, Label, Import string
	Site                *diag.Site
}

// placeInferred drops the edges that imports give from a target to itself, and finds the attribute for the private ones.
func placeInferred(edges []Edge, own *summary.Package, t *summary.Target) []Edge {
	isPublic, private := map[string]bool{}, map[string]*Edge{}
	if slices.ContainsFunc(edges, func(e Edge) bool { return e.IsPrivate }) {
		for _, e := range edges {
			if e.Attr == summary.PrivateDeps && !e.Conditional {
				private[e.label()] = &e
			} else if e.Attr == "deps" && !e.Conditional && !e.IsPrivate {
				isPublic[e.label()] = true
			}
		}
	}
	takesAll := own.UsesPrivateDeps && strings.HasSuffix(t.Kind, "_library")
	placed := edges[:0]
	for _, e := range edges {
		if e.Import != "" && e.To == t.Name && e.Ref.Package == own.Path {
			continue
		}
		if e.IsPrivate && e.Attr == "deps" && !isPublic[e.label()] {
			switch declared := private[e.label()]; {
			case declared != nil && declared.ByHand:
				continue // and the attribute stays that person's
			case declared != nil || takesAll:
				e.Attr = summary.PrivateDeps
			}
		}
		placed = append(placed, e)
	}
	return placed
}

// label returns what e leads to, in one spelling.
func (e *Edge) label() string {
	if e.IsExternal {
		return label.Shorten(e.Label)
	}
	return e.Ref.String()
}

// inferredBy returns what the imports of a target give: the plain labels, and then those of variants.
func inferredBy(edges []Edge) []Inferred {
	var plain, ofVariants []Inferred
	for i := range edges {
		switch e := &edges[i]; {
		case e.Import == "" || e.Err != nil:
		case e.IsVariant:
			ofVariants = append(ofVariants, Inferred{e.Attr, label.Shorten(e.Ref.String()), e.Import, e.Site})
		default:
			plain = append(plain, Inferred{e.Attr, label.Shorten(e.Label), e.Import, e.Site})
		}
	}
	return append(plain, ofVariants...)
}
