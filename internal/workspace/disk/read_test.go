package disk

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func TestReadingAgreesWithPackageOS(t *testing.T) {
	w := testenv.NewWorkspace(t, "-- dir/file --\ncontents\n")
	w.Link("dir", "link")
	for i := range 1500 { // more than one buffer of records
		w.Write(fmt.Sprintf("%s%d", strings.Repeat("é", i%100), i), "")
	}
	for _, dir := range []string{w.Root, w.Path("dir"), t.TempDir()} {
		listed, err := os.ReadDir(dir)
		require.NoError(t, err)
		entries, _, err := readDir(dir, true)
		require.NoError(t, err)
		require.Len(t, entries, len(listed))
		for i, e := range listed {
			assert.Equal(t, Entry{Name: e.Name(), Kind: kindOf(e.Type()), Link: e.Type()&os.ModeSymlink != 0}, entries[i])
		}
	}
	for _, path := range []string{"WORKSPACE", "link/file"} {
		data, _, err := readFile(w.Path(path), nil, 100)
		require.NoError(t, err)
		assert.NotNil(t, data, "an empty file is not a missing one")
		assert.Equal(t, w.Read(path), string(data))
	}
	_, _, err := readFile(w.Path("absent"), nil, 100)
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestAFileIsReadWholeWhateverTheBuffer(t *testing.T) {
	const limit = 100
	w := testenv.NewWorkspace(t, "")
	for _, size := range []int{0, 1, 15, 16, 17, limit, limit + 1} {
		want := strings.Repeat("0123456", size)[:size]
		w.Write("file", want)
		got, err := Reader{Root: w.Root}.ReadInto(make([]byte, 16), "file", limit)
		assert.Equal(t, size > limit, err != nil, size)
		if err == nil {
			assert.Equal(t, want, string(got))
		}
	}
}
