package pipeline

import (
	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// A keptLook is what a directory has for imports.
type keptLook struct {
	catalog string // "" if it has none
	beyond  []string
}

func (k *keptLook) wire(c *wire.Codec) {
	wire.String(c, &k.catalog)
	wire.Strings(c, &k.beyond)
}

// recallLook returns a look from the cache. The memory may be nil.
func (m *memory) recallLook(path string) (_ infer.Look, isKept bool) {
	var kept keptLook
	if m == nil || m.recall(path, cache.Catalog, kept.wire) == "" {
		return infer.Look{}, false
	}
	look := infer.Look{Beyond: kept.beyond}
	if kept.catalog != "" {
		look.Shelved = infer.Recalled(kept.catalog)
	}
	return look, true
}

// keepLook makes a look, and keeps it with the inputs in a record. The memory may be nil, and so may c.
func (m *memory) keepLook(path string, record *disk.Record, c *infer.Catalog, beyond []string) infer.Look {
	look, kept := infer.Look{Beyond: beyond}, keptLook{beyond: beyond}
	switch {
	case c == nil:
	case m == nil:
		look.Shelved = infer.Made(c)
	default:
		look.Shelved, kept.catalog = infer.Shelve(c)
	}
	if m == nil {
		return look
	}
	if inputs := m.config.observe(record, path); !look.IsBroken {
		m.keep(path, cache.Catalog, inputs, kept.wire)
	}
	return look
}
