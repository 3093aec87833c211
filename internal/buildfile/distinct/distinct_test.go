package distinct

import (
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/label"
)

func newPackage() *Package {
	files := []string{"a.c", "b.h"}
	p := &Package{Scope: label.Scope{Package: "lib"}, Files: func() []string { return files }}
	p.IsFile = func(path string) bool { return path == files[0] || path == files[1] }
	p.Declare("gen", "made.c")
	p.Declare("gen", "made.h")
	return p
}

func TestEachLabelIsGivenOnce(t *testing.T) {
	for _, c := range []struct{ operands, want string }{
		{`["//lib:x"]; [":x", ":y"]`, `["//lib:x"]; [":y"]`},
		{`["//other"]; ["//other:other", ":y"]`, `["//other"]; [":y"]`},
		{`["a.c", "b.h"]; glob(["*.c"])`, `["b.h"]; glob(["*.c"])`},
		{`["made.c", ":y"]; [":gen"]`, `[":y"]; [":gen"]`},
	} {
		file, err := build.ParseBuild("BUILD", []byte(c.operands))
		require.NoError(t, err)
		var got []string
		for _, e := range newPackage().NewSet(true).Among(file.Stmt) {
			got = append(got, build.FormatString(e))
		}
		assert.Equal(t, c.want, strings.Join(got, "; "), c.operands)
	}
}
