package disk

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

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
		data, _, err := readFile(w.Path(path), 100, false)
		require.NoError(t, err)
		assert.NotNil(t, data, "an empty file is not a missing one")
		assert.Equal(t, w.Read(path), string(data))
	}
	_, _, err := readFile(w.Path("absent"), 100, false)
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestASeriesReadsAsAReaderDoes(t *testing.T) {
	w := testenv.NewWorkspace(t, "-- outside --\ntext\n-- dir/sub/file --\ntext\n")
	deep := "dir/" + strings.Repeat(strings.Repeat("d", 100)+"/", 3) + "file"
	paths := []string{"outside", "dir/sub/file", "dir/sub", "dir/absent", "dir/a\x00b", deep}
	w.Write(deep, "deep")
	const limit = 3 * bufferSize
	for _, size := range []int{0, 1, bufferSize - 1, bufferSize, bufferSize + 1, limit, limit + 1} {
		paths = append(paths, fmt.Sprint("dir/", size))
		w.Write(paths[len(paths)-1], strings.Repeat("0123456", size)[:size])
	}
	for _, record := range []*Record{nil, NewRecord(time.Now())} {
		reader, other := Reader{Root: w.Root, Record: record}, record.Another()
		series := Reader{Root: w.Root, Record: other}.Below("dir")
		for _, path := range paths {
			want, wantErr := reader.Read(path, limit)
			got, err := series.Read(path, limit)
			assert.Equal(t, wantErr, err, path)
			assert.True(t, bytes.Equal(want, got), path)
			if err == nil {
				assert.True(t, bytes.Equal([]byte(w.Read(path)), got), path)
			}
		}
		series.Close()
		if record != nil {
			assert.Equal(t, record.inputs, other.inputs)
		}
	}
}
