package infer

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// layout has the directories that a walk goes on to from each. It has passed libs/a/src, which is no package.
var layout = map[string][]string{
	"":       {"app", "libs"},
	"libs":   {"libs/a", "libs/b"},
	"libs/a": {"libs/a/src/inner"},
}

func TestARouteLooksOnlyAboveItsPathAndOnlyOnce(t *testing.T) {
	var looked []string
	dirs := newTree(func(path string) Look {
		looked = append(looked, path)
		return Look{Beyond: layout[path]}
	})
	assert.Equal(t, "libs/a", dirs.routeTo("libs/a/src/x.h").last.path)
	assert.Equal(t, "libs/a/src/inner", dirs.routeTo("libs/a/src/inner/x.h").last.path)
	assert.Equal(t, "libs", dirs.routeTo("libs/b").last.path, "the last part is a file's name")
	assert.Equal(t, []string{"", "libs", "libs/a", "libs/a/src/inner"}, looked)
}

func TestARouteStandsForTheCatalogAboveItsEnd(t *testing.T) {
	digestWith := func(ofOwner uint64) uint64 {
		dirs := newTree(func(path string) Look {
			look := Look{Beyond: layout[path]}
			if path == "libs" {
				look.Shelved = Shelved{Digest: ofOwner, catalog: func() *Catalog { return &Catalog{} }}
			}
			return look
		})
		return dirs.routeTo("libs/b/x.h").digest()
	}
	assert.NotEqual(t, digestWith(1), digestWith(2))
}
