package marker_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/buildfile/marker"
)

func TestParse(t *testing.T) {
	m, err := marker.Parse("#vsgen:v1  lib/a.b owns srcs deps(_,list,select)\r")
	require.NoError(t, err)
	assert.Equal(t, marker.Marker{Rule: "lib/a.b", Attrs: []marker.Attr{
		{Name: "srcs"}, {Name: "deps", Operands: []marker.Operand{marker.Hand, marker.List, marker.Select}},
	}}, m)

	for _, comment := range []string{
		"# vsgen:v2 a owns", "# vsgen:v1", "# vsgen:v1 a has srcs", "# vsgen:v1 a owns srcs srcs", "# vsgen:v1 a owns name",
		"# vsgen:v1 a owns srcs(", "# vsgen:v1 a owns srcs()", "# vsgen:v1 a owns srcs)", "# vsgen:v1 a owns srcs(list, glob)",
	} {
		assert.True(t, marker.Is(comment), comment)
		_, err := marker.Parse(comment)
		assert.Error(t, err, comment)
	}
	assert.False(t, marker.Is("# vsgen: the rules below are generated"))
}

func FuzzMarker(f *testing.F) {
	f.Add("# vsgen:v1 a owns srcs deps(list,select)")
	f.Add("#\tvsgen:v1 é owns")
	f.Fuzz(func(t *testing.T, comment string) {
		m, err := marker.Parse(comment)
		if err != nil {
			return
		}
		require.True(t, marker.Is(comment))
		require.NotContains(t, m.String(), "\n")
		again, err := marker.Parse(m.String())
		require.NoError(t, err)
		require.Equal(t, m, again)
	})
}
