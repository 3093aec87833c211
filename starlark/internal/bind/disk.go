package bind

import (
	starlarkjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/jsonc"
	"github.com/vsgen/vsgen/model"
)

func listFiles(c *call, ctx *model.Context) (starlark.Value, error) {
	files, err := c.filesArguments(ctx)
	if err != nil {
		return nil, err
	}
	listed, err := ctx.List(files)
	return newList(listed, c.fileValue), err
}

func findFile(c *call, ctx *model.Context) (starlark.Value, error) {
	var path string
	if err := c.unpack("path", &path); err != nil {
		return nil, err
	}
	switch found, err := ctx.Find(path); {
	case err != nil:
		return nil, c.errorf("%w", err)
	case found == "":
		return starlark.None, nil
	default:
		return starlark.String(found), nil
	}
}

// readJSON only warns of a broken file, which may be in the middle of an edit.
func readJSON(c *call, ctx *model.Context) (starlark.Value, error) {
	var path string
	if err := c.unpack("path", &path); err != nil {
		return nil, err
	}
	data, err := ctx.Read(path)
	if err != nil {
		return nil, c.errorf("%w", err)
	}
	if data == nil {
		return starlark.None, nil
	}
	v, err := decodeLeniently(data)
	if err != nil {
		ctx.Warn(nil, path+" is not JSON: "+err.Error(), "Correct it. Until then, vsgen takes it for an empty object.")
		v = new(starlark.Dict)
	}
	return v, nil
}

func decodeLeniently(data []byte) (starlark.Value, error) {
	text, err := jsonc.Standardize(data)
	if err != nil {
		return nil, err
	}
	return starlark.Call(new(starlark.Thread), starlarkjson.Module.Members["decode"], starlark.Tuple{starlark.String(text)}, nil)
}
