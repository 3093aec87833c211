package proof

import (
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
)

const agreeing = `
cc_library(name = "low", hdrs = ["one/h.h", "two/h.h"], defines = ["A"], includes = ["three"])
cc_library(name = "top", srcs = ["a.cc"], deps = [":low"], local_defines = ["'B=\"$$ x\"'"], copts = ["-Ione -Itwo", "-std=c++11"])
`

func TestEachKindOfDifferenceShows(t *testing.T) {
	files := tree.Tree{Files: []string{"a.cc", "one/h.h", "two/h.h"}, Exists: func(string) bool { return false }}
	files.Read = func(name string) string { return map[string]string{"a.cc": "#include <h.h>"}[name] }
	flags := &oldbuild.Flags{Macros: []string{"A", `B="$ x"`}, Includes: []string{"one", "two", "three"}, Options: []string{"-std=c++11"}}
	old := &oldbuild.Build{Targets: []*oldbuild.Target{{Sources: []oldbuild.Source{{Path: "a.cc", Flags: flags}}}}}
	old.Generated = func(string) *oldbuild.Generated { return nil }
	for _, c := range [][3]string{
		{"", "", ""},
		{`["A"]`, `["C"]`, "lacks the macro A; has the macro C too"},
		{`["three"]`, `["four"]`, "lacks three on the include path; has four on the include path too"},
		{`, "-std=c++11"`, "", "has the standard c++17, and not c++11"},
		{`"one/h.h", `, "", "cannot include one/h.h"},
		{"-Ione -Itwo", "-Itwo -Ione", "may include two/h.h in place of one/h.h"},
		{"a.cc", "b.cc", "is not compiled; is compiled, and was not"},
	} {
		file, err := build.ParseBuild("BUILD", []byte(strings.Replace(agreeing, c[0], c[1], 1)))
		require.NoError(t, err)
		v := newVariant("v", "", byName(file))
		v.read(file.Rules(""), nil)
		result := Check(files, old, v)
		var found []string
		for _, d := range result.Differences {
			found = append(found, d.What)
		}
		assert.Equal(t, c[2], strings.Join(found, "; "))
		assert.Equal(t, c[2] == "", result.Agreeing == result.Compilations)
	}
}
