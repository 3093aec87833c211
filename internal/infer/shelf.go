package infer

import (
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/wire"
)

// A Shelved is a catalog, or its bytes from the cache. Those are decoded only if an import leads there.
type Shelved struct {
	Digest uint64
	// IsBroken says that the package's model has an error.
	IsBroken bool

	catalog func() *Catalog
}

// Made returns c for a run without a cache.
func Made(c *Catalog) Shelved {
	return Shelved{IsBroken: c.broken != nil, catalog: func() *Catalog { return c }}
}

// Shelve returns c with its digest, and its bytes for the cache.
func Shelve(c *Catalog) (Shelved, string) {
	c.head = wire.Digest(c.wireHead)
	data := wire.Encode(c.wire)
	shelved := Made(c)
	shelved.Digest = xxhash.Sum64String(data)
	return shelved, data
}

// Recalled returns the catalog whose bytes [Shelve] gave, for a package that is not broken.
func Recalled(data string) Shelved {
	return Shelved{Digest: xxhash.Sum64String(data), catalog: sync.OnceValue(func() *Catalog {
		c := &Catalog{}
		if !wire.Decode(data, c.wire) {
			panic("a catalog does not decode as it was encoded")
		}
		return c
	})}
}

func (c *Catalog) wireHead(codec *wire.Codec) {
	wire.String(codec, &c.path)
	wire.Strings(codec, &c.words)
	wire.Strings(codec, &c.wholes)
	wire.Error(codec, &c.broken)
	summary.WireOffer(codec, &c.offer)
	wire.Slice(codec, &c.holders, func(codec *wire.Codec, h *holder) {
		wire.String(codec, &h.name)
		wire.String(codec, &h.variant)
		wire.String(codec, &h.layer)
		wire.Strings(codec, &h.roles)
		wire.Bools(codec, &h.isEach)
	})
}

func (c *Catalog) wire(codec *wire.Codec) {
	c.wireHead(codec)
	wire.Hash(codec, &c.head)
	c.entries.wire(codec)
}
