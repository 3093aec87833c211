package draft

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCoverTakesTheUsualPatternsOnlyWhereTheyFit(t *testing.T) {
	for _, c := range []struct{ paths, others, want string }{
		{"a_test.c d/b_test.c", "a.c", "**/*_test.c"},
		{"a_test.c", "d/b_test.c", "a_test.c"},
		{"d/a.c d/b.c d/c.c e/a.c", "e/b.c", "d/*.c e/a.c"},
		{"odd:name.c", "", "odd*name.c"},
	} {
		assert.Equal(t, strings.Fields(c.want), Cover(strings.Fields(c.paths), strings.Fields(c.others), []string{"**/*_test.c"}), c.paths)
	}
}
