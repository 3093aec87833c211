package oldbuild

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyTheLastOfRivalFlagsCounts(t *testing.T) {
	words, err := Split(`cc -O2 -DA -D B=1 -DB="x y" -UA -isystem sys -I/p/inc -fexceptions -Wno-x -fno-exceptions -Wx -O0 -include f.h -fPIC -o a.o --sysroot=/s a.c`)
	require.NoError(t, err)
	b := &Build{}
	assert.Equal(t, &Flags{
		Macros: []string{"B=x y"}, Includes: []string{"inc", GeneratedDir + "/sys"}, Forced: []string{GeneratedDir + "/f.h"},
		Options: []string{"-UA", "-fno-exceptions", "-Wx", "-O0"},
	}, b.ReadFlags(words, NewPlaces("/p", "/p", "/p/out"), "/p/out"))
	assert.Equal(t, "--sysroot=/s", b.Lost[0].Name)
}

func TestPathsInTextStartWhereATestDoes(t *testing.T) {
	places := NewPlaces("/src", "/src/cmake", "/src/out")
	for text, want := range map[string]string{
		`D="/src/tests/data/"`: `D="data/"`, "/src:/src/out/x": "..:../cmake/x", "-I/src/a b": "-I../a b", "/usr/src/x /src2": "/usr/src/x /src2",
	} {
		assert.Equal(t, want, SeenFrom("tests", places.InText(text)))
	}
}
