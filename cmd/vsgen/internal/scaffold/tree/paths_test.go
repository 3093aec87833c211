package tree

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestModulesWithOneNameInCommonAreNoRivals(t *testing.T) {
	files := strings.Fields("src/gl/draw.c src/vk/draw.c src/net/util.c src/net/a.c src/net/b.c src/io/util.c src/io/c.c src/io/d.c")
	assert.Equal(t, []string{"gl", "vk"}, Rivals("src", files, true))
	assert.Equal(t, []string{"gl", "io", "net", "vk"}, Rivals("src", files, false))
}
