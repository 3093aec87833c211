// Package standin says what an alias, a suite or a filegroup takes over from the
// targets that it stands for.
package standin

import (
	"slices"

	"github.com/vsgen/vsgen/model/value"
)

// Attrs returns those of a target's attributes that its stand-in needs too: who
// may see it, and whether //... leaves it out. A suite would filter by any other tag.
func Attrs(attrs value.Dict) value.Dict {
	var taken value.Dict
	if visibility, ok := attrs.Get("visibility"); ok {
		taken = append(taken, value.Entry{Key: "visibility", Value: visibility})
	}
	tags, _ := attrs.Get("tags")
	if list, _ := tags.(value.List); slices.Contains(list.Texts(), "manual") {
		taken = append(taken, value.Entry{Key: "tags", Value: value.Strings("manual")})
	}
	return taken
}
