package relpath_test

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/base/relpath"
)

func FuzzClean(f *testing.F) {
	for _, typed := range []string{"./src/", "src//a", `src\main`, "../x", "a/../../..", "/etc", `C:\x`, ""} {
		f.Add("base/dir", typed)
	}
	f.Fuzz(func(t *testing.T, typedBase, typed string) {
		base, err := relpath.Clean("", typedBase, "package")
		if err != nil {
			t.Skip()
		}
		path, err := relpath.Clean(base, typed, "package")
		if err != nil {
			return
		}
		require.True(t, path == "" || fs.ValidPath(strings.ToValidUTF8(path, "?")), "%q may lead outside", path)
		require.NotContains(t, path, `\`)
		again, err := relpath.Clean("", "./"+path, "package") // alone, "a:/b" would be a drive
		require.NoError(t, err)
		require.Equal(t, path, again)

		dir, name := relpath.Split(path)
		require.Equal(t, path, relpath.Join(dir, name))
		require.True(t, relpath.Within(dir, path))
	})
}
