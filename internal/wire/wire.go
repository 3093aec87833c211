// Package wire turns plain data into bytes and back, for the cache.
//
// One function describes a type for both directions: it hands each field to a
// [Codec], which either reads it or fills it in. So the two cannot disagree. The
// bytes mean nothing to another build of vsgen. Decoding takes any bytes, and
// copies no string.
package wire

import (
	"encoding/binary"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/model/diag"
)

// A Codec encodes or decodes. While it encodes, it changes nothing that it is handed.
type Codec struct {
	decoding, failed bool
	in               string
	out              []byte
}

var encoders = sync.Pool{New: func() any { return &Codec{} }}

func encode[T any](describe func(*Codec), take func([]byte) T) T {
	c, _ := encoders.Get().(*Codec)
	defer encoders.Put(c)
	c.out = c.out[:0]
	describe(c)
	return take(c.out)
}

// Encode returns the bytes of what describe hands over.
func Encode(describe func(*Codec)) string {
	return encode(describe, func(data []byte) string { return string(data) })
}

// Digest returns a hash of what [Encode] would.
func Digest(describe func(*Codec)) uint64 { return encode(describe, xxhash.Sum64) }

// Decode fills in what describe hands over, and reports whether data was just that.
func Decode(data string, describe func(*Codec)) bool {
	c := &Codec{decoding: true, in: data}
	describe(c)
	return !c.failed && c.in == ""
}

// IsDecoding reports whether c fills in what it is handed.
func (c *Codec) IsDecoding() bool { return c.decoding }

func (c *Codec) take(n uint64) string {
	if n > uint64(len(c.in)) {
		c.failed, c.in = true, ""
		return ""
	}
	taken := c.in[:n]
	c.in = c.in[n:]
	return taken
}

// number returns n, or else the number that comes next.
func (c *Codec) number(n uint64) uint64 {
	if !c.decoding {
		c.out = binary.AppendUvarint(c.out, n)
		return n
	}
	if c.in != "" && c.in[0] < 0x80 {
		return uint64(c.take(1)[0])
	}
	n, size := binary.Uvarint([]byte(c.in[:min(len(c.in), binary.MaxVarintLen64)]))
	c.failed = c.failed || size <= 0
	c.take(uint64(max(size, 0)))
	return n
}

// Int describes a number, which is usually small.
func Int[T ~int | ~int32 | ~uint8](c *Codec, n *T) {
	if next := c.number(uint64(*n)); c.decoding {
		*n = T(next)
	}
}

// Hash describes a number that is usually large.
func Hash[T ~uint64](c *Codec, n *T) {
	const size = 8
	if !c.decoding {
		c.out = binary.LittleEndian.AppendUint64(c.out, uint64(*n))
	} else if data := c.take(size); data != "" {
		*n = T(binary.LittleEndian.Uint64([]byte(data)))
	}
}

// Bools describes up to 64 flags.
func Bools(c *Codec, flags ...*bool) {
	var bits uint64
	for i, flag := range flags {
		if *flag {
			bits |= 1 << i
		}
	}
	bits = c.number(bits)
	if c.decoding {
		for i, flag := range flags {
			*flag = bits&(1<<i) != 0
		}
	}
}

// String describes a string.
func String[T ~string](c *Codec, s *T) {
	if length := c.number(uint64(len(*s))); c.decoding {
		*s = T(c.take(length))
	} else {
		c.out = append(c.out, *s...)
	}
}

// Strings describes a list of strings.
func Strings(c *Codec, list *[]string) { Slice(c, list, String) }

// Array describes bytes whose number is fixed.
func Array(c *Codec, data []byte) {
	if c.decoding {
		copy(data, c.take(uint64(len(data))))
	} else {
		c.out = append(c.out, data...)
	}
}

// Slice describes a slice, which may be nil, of items that take at least a byte.
func Slice[S ~[]T, T any](c *Codec, items *S, describe func(*Codec, *T)) {
	count := uint64(0)
	if *items != nil {
		count = uint64(len(*items)) + 1
	}
	count = c.number(count)
	switch {
	case !c.decoding || count == 0:
	case count-1 > uint64(len(c.in)):
		c.failed = true
	default:
		*items = make(S, count-1)
	}
	for i := range *items {
		describe(c, &(*items)[i])
	}
}

// Pointer describes a pointer, which may be nil.
func Pointer[T any](c *Codec, p **T, describe func(*Codec, *T)) {
	isSet := *p != nil
	Bools(c, &isSet)
	if !isSet {
		return
	}
	if c.decoding {
		*p = new(T)
	}
	describe(c, *p)
}

// Site describes a position.
func Site(c *Codec, site **diag.Site) {
	Pointer(c, site, func(c *Codec, site *diag.Site) {
		String(c, &site.File)
		Int(c, &site.Line)
		Int(c, &site.Column)
		Site(c, &site.Caller)
	})
}

// Diagnostics describes a list of those.
func Diagnostics(c *Codec, found *diag.List) {
	Slice(c, found, func(c *Codec, at **diag.Diagnostic) {
		if c.decoding {
			*at = &diag.Diagnostic{}
		}
		d := *at
		Int(c, &d.Severity)
		Site(c, &d.Site)
		String(c, &d.Message)
		String(c, &d.Remedy)
		Slice(c, &d.Related, func(c *Codec, related *diag.Related) {
			Site(c, &related.Site)
			String(c, &related.Message)
		})
	})
}

// Error describes an error, which may be nil, by its diagnostics.
func Error(c *Codec, err *error) {
	found := diag.From(*err, nil)
	Diagnostics(c, &found)
	if c.decoding && found != nil {
		*err = found
	}
}
