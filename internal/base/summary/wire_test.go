package summary

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/wire"
	"github.com/vsgen/vsgen/model/diag"
)

type resolved struct{ *Resolution }

func (r resolved) Resolve() *Resolution { return r.Resolution }
func (r resolved) Known() *Resolution   { return r.Resolution }

// fill sets every exported field below v, each to something else.
func fill(v reflect.Value, n *int, depth int) {
	*n++
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		v.SetInt(int64(*n))
	case reflect.Uint8, reflect.Uint64:
		v.SetUint(uint64(*n%255 + 1))
	case reflect.String:
		v.SetString(string(rune('a' + *n)))
	case reflect.Pointer:
		if depth < 9 {
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem(), n, depth+1)
		}
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		for i := range v.Len() {
			fill(v.Index(i), n, depth+1)
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			if field.CanSet() {
				fill(field, n, depth+1)
			}
		}
	case reflect.Interface: // which the test sets
	default:
		panic("the cache cannot hold a " + v.Type().String())
	}
}

func filled[T any]() *T {
	value := new(T)
	fill(reflect.ValueOf(value).Elem(), new(int), 0)
	return value
}

func TestEveryFieldGoesThroughTheCache(t *testing.T) {
	want := filled[Package]()
	want.Offer, want.NoOffer = NewOffer(*filled[[]Variant]()), *filled[diag.List]()
	want.Targets[1].Deps[0].Open = resolved{filled[Resolution]()}
	data := wire.Encode(func(c *wire.Codec) { want.Wire(c, nil) })

	decode := func(data string) (*Package, bool) {
		got := &Package{}
		return got, wire.Decode(data, func(c *wire.Codec) {
			got.Wire(c, func(target, dep int, known *Resolution) Imports {
				assert.Equal(t, []int{1, 0}, []int{target, dep})
				return resolved{known}
			})
		})
	}
	got, isWhole := decode(data)
	require.True(t, isWhole)
	assert.Equal(t, want, got)
	for end := range len(data) {
		_, isWhole := decode(data[:end])
		require.False(t, isWhole, "cut at %d", end)
	}
}
