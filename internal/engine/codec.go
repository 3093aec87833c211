package engine

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
)

// A value is encoded as its fields, exported or not, one after another. The bytes name no types, so they
// mean nothing to another build. Equal values have equal bytes, which is how an unchanged one is known.

// encode never returns "". It panics if the value holds a function, a channel or an interface that is not nil.
func encode(value any) string {
	const usualSize = 512
	return string(appendValue(make([]byte, 1, usualSize), reflect.ValueOf(value)))
}

func appendValue(data []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return appendText(data, v.String())
	case kind == reflect.Bool:
		return appendBool(data, v.Bool())
	case v.CanInt():
		return binary.AppendVarint(data, v.Int())
	case v.CanUint():
		return binary.AppendUvarint(data, v.Uint())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			data = appendValue(data, v.Field(i))
		}
		return data
	case kind == reflect.Array:
		return appendItems(data, v)
	case v.IsNil():
		return append(data, 0)
	case kind == reflect.Pointer:
		return appendValue(append(data, 1), v.Elem())
	case kind == reflect.Slice:
		return appendItems(binary.AppendUvarint(data, uint64(v.Len())+1), v)
	case kind == reflect.Map:
		var entries [][]byte
		for entry := v.MapRange(); entry.Next(); {
			entries = append(entries, appendValue(appendValue(nil, entry.Key()), entry.Value()))
		}
		slices.SortFunc(entries, slices.Compare)
		return append(binary.AppendUvarint(data, uint64(v.Len())+1), slices.Concat(entries...)...)
	}
	panic(fmt.Sprintf("a %s cannot be encoded; keep the value InMemory", v.Type()))
}

func appendItems(data []byte, v reflect.Value) []byte {
	for i := range v.Len() {
		data = appendValue(data, v.Index(i))
	}
	return data
}

func appendText(data []byte, text string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(text))), text...)
}

func appendBool(data []byte, b bool) []byte {
	if b {
		return append(data, 1)
	}
	return append(data, 0)
}

// decode takes only what encode has made from the same type. The strings of the value are parts of text.
func decode(text string, typ reflect.Type) any {
	v := reflect.New(typ).Elem()
	(&cursor{text: text[1:]}).fill(v)
	return v.Interface()
}

// A cursor reads what has been appended.
type cursor struct{ text string }

func (c *cursor) fill(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		v.SetString(c.string())
	case kind == reflect.Bool:
		v.SetBool(c.byte() != 0)
	case v.CanInt():
		zigzag := c.number()
		v.SetInt(int64(zigzag>>1) ^ -int64(zigzag&1))
	case v.CanUint():
		v.SetUint(c.number())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			c.fill(settable(v.Field(i)))
		}
	case kind == reflect.Array:
		c.fillItems(v)
	default:
		if count := int(c.number()); count > 0 { // or it is nil
			c.fillReference(v, count-1)
		}
	}
}

func (c *cursor) fillReference(v reflect.Value, length int) {
	switch typ := v.Type(); v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(typ.Elem()))
		c.fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(typ, length, length))
		c.fillItems(v)
	default:
		v.Set(reflect.MakeMapWithSize(typ, length))
		for range length {
			key, value := reflect.New(typ.Key()).Elem(), reflect.New(typ.Elem()).Elem()
			c.fill(key)
			c.fill(value)
			v.SetMapIndex(key, value)
		}
	}
}

func (c *cursor) fillItems(v reflect.Value) {
	for i := range v.Len() {
		c.fill(v.Index(i))
	}
}

// settable gets around the rule that reflection sets no unexported field.
func settable(field reflect.Value) reflect.Value {
	if field.CanSet() {
		return field
	}
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
}

func (c *cursor) take(n int) string {
	taken := c.text[:n]
	c.text = c.text[n:]
	return taken
}

func (c *cursor) byte() uint8    { return c.take(1)[0] }
func (c *cursor) fixed() uint64  { return binary.LittleEndian.Uint64([]byte(c.take(8))) }
func (c *cursor) string() string { return c.take(int(c.number())) }

func (c *cursor) number() uint64 {
	n, size := binary.Uvarint([]byte(c.text[:min(len(c.text), binary.MaxVarintLen64)]))
	c.take(size)
	return n
}
