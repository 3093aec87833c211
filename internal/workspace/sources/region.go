package sources

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/buildfile/syntax"
)

// maxRegions is more calls of glob than anyone would want in one attribute.
const maxRegions = 64

// A region is the files that match some include and no exclude. Unless it is
// hidden, it holds no path with a hidden name in it; if it is, no other.
type region struct {
	include, exclude []string
	hidden           bool
}

func (r region) glob() syntax.Glob {
	exclude := r.exclude
	if !r.hidden && slices.ContainsFunc(r.include, hasBareWildcard) {
		exclude = append(slices.Clip(exclude), "**/.*", "**/.*/**")
	}
	return syntax.Glob{Include: r.include, Exclude: exclude}
}

func hasBareWildcard(pattern string) bool {
	return slices.ContainsFunc(strings.Split(pattern, "/"), func(segment string) bool { return segment == "*" || segment == "**" })
}

// unite adds r to regions that do not overlap, so that they still do not. It
// joins r to one of them where it can, since one call of glob has no repeats.
func unite(regions []region, r region) ([]region, error) {
	r = r.trimmed()
	if len(r.include) == 0 {
		return regions, nil
	}
	home := slices.IndexFunc(regions, r.canJoin)
	pieces := []region{r}
	var err error
	for i, other := range regions {
		if i != home && err == nil {
			pieces, err = subtract(pieces, other)
		}
	}
	for _, piece := range pieces {
		if err == nil {
			err = checkExpressible(piece)
		}
		switch {
		case err != nil:
		case home < 0:
			regions = append(regions, piece)
		case piece.canJoin(regions[home]):
			regions[home].include = append(regions[home].include, piece.include...)
			regions[home].exclude = append(regions[home].exclude, piece.exclude...)
		default:
			var rest []region
			rest, err = subtract([]region{piece}, regions[home])
			for _, part := range rest {
				regions, err = append(regions, part), cmp.Or(err, checkExpressible(part))
			}
		}
	}
	if err == nil && len(regions) > maxRegions {
		err = errTooIntricate
	}
	return regions, err
}

// trimmed returns a copy of r without the patterns that make no difference.
func (r region) trimmed() region {
	r.include = slices.DeleteFunc(slices.Clone(r.include), r.excludesAll)
	r.exclude = slices.DeleteFunc(slices.Clone(r.exclude), func(pattern string) bool { return !r.touches(pattern) })
	return r
}

func (r region) excludesAll(pattern string) bool {
	return !r.hidden && slices.ContainsFunc(r.exclude, func(exclude string) bool { return glob.Covers(exclude, pattern) })
}

// touches reports whether an exclude could remove something that r includes.
func (r region) touches(exclude string) bool {
	// As an exclude, "dir/**" also removes a file called dir.
	excludes := slices.Compact([]string{exclude, strings.TrimSuffix(exclude, "/**")})
	both, err := intersect(r.include, excludes)
	return err != nil || slices.ContainsFunc(both, func(pattern string) bool { return r.hidden || glob.Hidden(pattern) == 0 })
}

// canJoin reports whether the patterns of r and other mean the same in one call as in two.
func (r region) canJoin(other region) bool {
	harms := func(a, b region) bool {
		return slices.ContainsFunc(a.exclude, func(exclude string) bool { return !slices.Contains(b.exclude, exclude) && b.touches(exclude) })
	}
	return r.hidden == other.hidden && !harms(r, other) && !harms(other, r)
}

// subtract returns the parts of pieces that lie outside other. Of each piece
// that is what other does not include, and what it includes but then excludes.
func subtract(pieces []region, other region) ([]region, error) {
	var parts []region
	for _, piece := range pieces {
		shared, err := piece.shared(other)
		switch {
		case err != nil:
			return nil, err
		case len(shared) == 0:
			parts = append(parts, piece)
			continue
		case piece.hidden:
			return nil, errHiddenOverlap // excludes do not match hidden names as includes do
		}
		spared, err := intersect(shared, other.exclude)
		if err != nil {
			return nil, err
		}
		for _, part := range []region{
			{include: piece.include, exclude: slices.Concat(piece.exclude, asExcludes(other.include))},
			{include: slices.DeleteFunc(spared, func(p string) bool { return glob.Hidden(p) > 0 }), exclude: piece.exclude},
		} {
			part = part.trimmed()
			if len(part.include) > 0 {
				parts = append(parts, part)
			}
		}
	}
	if len(parts) > maxRegions {
		return nil, errTooIntricate
	}
	return parts, nil
}

// asExcludes returns excludes that remove just what the includes take.
func asExcludes(include []string) []string {
	excludes := slices.Clone(include)
	for i, pattern := range excludes {
		if strings.HasSuffix(pattern, "/**") {
			excludes[i] += "/*"
		}
	}
	return excludes
}

// shared returns patterns for what r and other both include, and neither plainly excludes.
func (r region) shared(other region) ([]string, error) {
	if r.hidden != other.hidden {
		return nil, nil
	}
	var shared []string
	for _, a := range r.include {
		for _, b := range other.include {
			both, err := intersect([]string{a}, []string{b})
			if err != nil {
				return nil, err
			}
			shared = append(shared, slices.DeleteFunc(both, func(p string) bool {
				return glob.Hidden(p) != glob.Hidden(a) || glob.Hidden(p) != glob.Hidden(b) || r.excludesAll(p) || other.excludesAll(p)
			})...)
		}
	}
	return shared, nil
}

func intersect(as, bs []string) ([]string, error) {
	var all []string
	for _, a := range as {
		for _, b := range bs {
			both, ok := glob.Intersect(a, b)
			if !ok {
				return nil, errTooIntricate
			}
			all = append(all, both...)
		}
	}
	return all, nil
}
