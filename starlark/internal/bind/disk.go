package bind

import (
	starlarkjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/jsonc"
	"github.com/vsgen/vsgen/internal/manifest"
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

// fileArgument returns the path that a call is given, and what that file holds, or nil.
func (c *call) fileArgument(ctx *model.Context) (path string, data []byte, err error) {
	if err := c.unpack("path", &path); err != nil {
		return "", nil, err
	}
	if data, err = ctx.Read(path); err != nil {
		return "", nil, c.errorf("%w", err)
	}
	return path, data, nil
}

func readText(c *call, ctx *model.Context) (starlark.Value, error) {
	_, data, err := c.fileArgument(ctx)
	if data == nil {
		return starlark.None, err
	}
	return starlark.String(data), nil
}

// readJSON only warns of a broken file, which may be in the middle of an edit.
func readJSON(c *call, ctx *model.Context) (starlark.Value, error) {
	path, data, err := c.fileArgument(ctx)
	if data == nil {
		return starlark.None, err
	}
	v, err := decodeLeniently(data)
	if err != nil {
		ctx.Warn(nil, path+" is not JSON: "+err.Error(), "Correct it. Until then, vsgen takes it for an empty object.")
		v = new(starlark.Dict)
	}
	return v, nil
}

func decodeLeniently(data []byte) (starlark.Value, error) {
	if err := manifest.CheckDepth(data); err != nil {
		return nil, err
	}
	text, err := jsonc.Standardize(data)
	if err != nil {
		return nil, err
	}
	return starlark.Call(new(starlark.Thread), starlarkjson.Module.Members["decode"], starlark.Tuple{starlark.String(text)}, nil)
}
