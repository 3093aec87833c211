package value_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model/value"
)

func TestMain(m *testing.M) {
	testenv.SeedRapid("100")
	os.Exit(m.Run())
}

// A Merger works in place, which must show neither in its results nor in what it was given.
func TestARunOfMergesIsLikeSingleOnes(t *testing.T) {
	var dict func(t *rapid.T, depth int) value.Dict
	dict = func(t *rapid.T, depth int) value.Dict {
		var d value.Dict
		for _, n := range rapid.SliceOfNDistinct(rapid.IntRange(0, 40), 0, 12, rapid.ID).Draw(t, "keys") {
			var v value.Value = value.Int(rapid.IntRange(0, 9).Draw(t, "number"))
			switch {
			case rapid.IntRange(0, 9).Draw(t, "none") == 0:
				v = nil
			case n%3 == 0:
				v = value.Strings(v.String())
			case n == 1 && depth == 0:
				v = dict(t, 1)
			}
			d = append(d, value.Entry{Key: strconv.Itoa(n), Value: v})
		}
		return d
	}
	rapid.Check(t, func(t *rapid.T) {
		var merger value.Merger
		var run, single value.Value
		var given []value.Dict
		var texts []string
		for range 20 {
			next := dict(t, 0)
			given, texts = append(given, next), append(texts, next.String())
			copied, err := value.Map(next, func(v value.Value) (value.Value, error) { return v, nil })
			require.NoError(t, err)
			single, err = value.Merge(single, copied)
			require.NoError(t, err)
			run, err = merger.Merge(run, next)
			require.NoError(t, err)
			require.Equal(t, single.String(), run.String())
		}
		for i, d := range given {
			require.Equal(t, texts[i], d.String())
		}
	})
}
