// Package jsonc reads JSON as TypeScript does: with comments, trailing commas and a byte-order mark.
package jsonc

import (
	"bytes"
	"errors"
	"strings"

	"github.com/tailscale/hujson"
)

// maxContainers bounds how deep a parser recurses.
const maxContainers = 50_000

// Standardize returns data as plain JSON. It does not change data.
func Standardize(data []byte) ([]byte, error) {
	if bytes.Count(data, []byte("["))+bytes.Count(data, []byte("{")) > maxContainers {
		return nil, errors.New("it has too many arrays and objects")
	}
	text, err := hujson.Standardize(append(bytes.Clone(bytes.TrimPrefix(data, []byte("\uFEFF"))), '\n'))
	if err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "hujson: "))
	}
	return text, nil
}
