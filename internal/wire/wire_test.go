package wire

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/model/diag"
)

type sample struct {
	count       int
	hash        uint64
	yes, no     bool
	none, empty []string
	words       []string
	found       diag.List
}

func (s *sample) wire(c *Codec) {
	Int(c, &s.count)
	Hash(c, &s.hash)
	Bools(c, &s.yes, &s.no)
	Strings(c, &s.none)
	Strings(c, &s.empty)
	Strings(c, &s.words)
	Diagnostics(c, &s.found)
}

func newSample() *sample {
	site := &diag.Site{File: "a.star", Line: 300, Column: 2, Caller: &diag.Site{File: "b.star"}}
	d := diag.Warningf(site, "odd").See(nil, "here too").Fix("Mend it.")
	return &sample{count: -1, hash: 1 << 63, yes: true, empty: []string{}, words: []string{"", "é\x00"}, found: diag.List{d}}
}

func TestDecodingGivesWhatWasEncoded(t *testing.T) {
	var got sample
	require.True(t, Decode(Encode(newSample().wire), got.wire))
	assert.Equal(t, newSample(), &got)
}

func TestDataOfAnotherLengthIsRefused(t *testing.T) {
	data := Encode(newSample().wire)
	for end := range len(data) {
		assert.False(t, Decode(data[:end], new(sample).wire), end)
	}
	assert.False(t, Decode(data+"\x00", new(sample).wire))
}

func TestACountLargerThanTheDataIsRefused(t *testing.T) {
	huge := Encode(func(c *Codec) { Int(c, new(1<<30)) })
	var words []string
	assert.False(t, Decode(huge, func(c *Codec) { Strings(c, &words) }))
	assert.Nil(t, words)
}

func TestADigestTellsWhereStringsEnd(t *testing.T) {
	of := func(words ...string) uint64 { return Digest(func(c *Codec) { Strings(c, &words) }) }
	assert.NotEqual(t, of("ab", "c"), of("a", "bc"))
}
