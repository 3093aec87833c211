package bind

import (
	"maps"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// targetMethods are what every ctx has.
var targetMethods = contextMethods{"target": declareTarget, "deps": deps, "files": describeFiles}

// stageFourMethods are what a ctx has once nothing can be configured any more.
var stageFourMethods = func() contextMethods {
	table := contextMethods{
		"uses": listUses, "outputs": listOutputs, "warn": warn, "import_roots": listImportRoots,
		"list": listFiles, "find": findFile, "read": readText, "read_json": readJSON, "units": listUnits,
		"conditions": listConditions, "_npm_unit": describeNPMUnit, "_npm_test": describeNPMTest, "_pyproject": describePyproject,
	}
	maps.Copy(table, targetMethods)
	return table
}()

func describeFiles(c *call, ctx *model.Context) (starlark.Value, error) {
	files, err := c.filesArguments(ctx)
	if err != nil {
		return nil, err
	}
	return describe(files), nil
}

func listUses(c *call, _ *model.Context) (starlark.Value, error) {
	sourceSet, err := c.sourceSetArgument()
	if err != nil {
		return nil, err
	}
	return c.sourceSetList(sourceSet.Uses()), nil
}

func listUnits(c *call, _ *model.Context) (starlark.Value, error) {
	sourceSet, err := c.sourceSetArgument()
	if err != nil {
		return nil, err
	}
	var units []*model.SourceSet
	for _, unit := range c.pkg.View().UnitsOf(sourceSet.Unit.Variant) {
		units = append(units, c.pkg.SourceSet(unit))
	}
	return c.sourceSetList(units), nil
}

func listOutputs(c *call, ctx *model.Context) (starlark.Value, error) {
	sourceSet, err := c.sourceSetArgument()
	if err != nil {
		return nil, err
	}
	outputs, err := ctx.Outputs(sourceSet)
	return fromValue(outputs, nil), err
}

func warn(c *call, ctx *model.Context) (starlark.Value, error) {
	var message, remedy string
	var about elementArg
	if err := c.unpack("message", &message, "remedy?", &remedy, "about??", &about); err != nil {
		return nil, err
	}
	ctx.Warn(about.element, message, remedy)
	return starlark.None, nil
}

func listImportRoots(c *call, ctx *model.Context) (starlark.Value, error) {
	files, err := c.filesArguments(ctx)
	if err != nil {
		return nil, err
	}
	return newList(ctx.ImportRoots(files), stringValue), nil
}

func (s *Session) adapterContext(ctx *model.Context, subject *element.Element) starlark.Value {
	o := s.context(ctx, stageFourMethods)
	o.attrs["can_list"] = func() starlark.Value { return starlark.Bool(ctx.HasDisk()) }
	o.attrs["file"] = func() starlark.Value {
		if file := ctx.File(); file != nil {
			return s.fileValue(*file)
		}
		return starlark.None
	}
	o.attrs["sources"] = func() starlark.Value {
		if slot := s.pkg.SlotOf(subject); slot != nil {
			if set, ok := slot.Sources(); ok {
				return s.handle(set.Element)
			}
		}
		return starlark.None
	}
	return o
}

func (s *Session) fileValue(file model.File) starlark.Value {
	return starlarkstruct.FromStringDict(starlarkstruct.Default, starlark.StringDict{
		"path":     starlark.String(file.Path),
		"relative": starlark.String(file.Relative),
		"set":      s.handle(file.Set.Element),
	})
}

func (s *Session) sourceSetList(sourceSets []*model.SourceSet) starlark.Value {
	return frozenList(sourceSets, func(sourceSet *model.SourceSet) starlark.Value { return s.handle(sourceSet.Element) })
}

func (c *call) sourceSetArgument() (*model.SourceSet, error) {
	var subject elementArg
	if err := c.unpack("s", &subject); err != nil {
		return nil, err
	}
	if sourceSet := c.pkg.SourceSetOf(subject.element); sourceSet != nil {
		return sourceSet, nil
	}
	return nil, c.errorf("%s is not a source set", subject.element.Path())
}

func declareTarget(c *call, ctx *model.Context) (starlark.Value, error) {
	var kind, name, bzl string
	var implied bool
	var given starlark.IterableMapping = new(starlark.Dict)
	if err := c.unpack("kind", &kind, "name", &name, "bzl??", &bzl, "attrs??", &given, "implied?", &implied); err != nil {
		return nil, err
	}
	attrs, err := c.attrsValue(given)
	if err != nil {
		return nil, err
	}
	if implied {
		return starlark.None, ctx.Imply(kind, name, bzl, attrs)
	}
	return starlark.None, ctx.Target(kind, name, bzl, attrs)
}

func (c *call) attrsValue(given starlark.IterableMapping) (value.Dict, error) {
	v, err := c.toValue(given, 0)
	if err != nil {
		return nil, c.errorf("attrs: %w", err)
	}
	attrs, _ := v.(value.Dict)
	return attrs, nil
}

// filesArguments reads the arguments that ctx.files and ctx.list share.
func (c *call) filesArguments(ctx *model.Context) (*model.Files, error) {
	names, err := c.takeRest(1)
	if err != nil {
		return nil, err
	}
	var subject elementArg
	var include, exclude stringList
	each := true
	if err := c.unpack("s", &subject, "include??", &include, "exclude??", &exclude, "each?", &each); err != nil {
		return nil, err
	}
	files, err := c.pkg.Files(subject.element, names, include, exclude)
	if err != nil {
		return nil, c.errorf("%w", err)
	}
	if !each {
		return ctx.WithoutEach(files)
	}
	return files, nil
}

func deps(c *call, _ *model.Context) (starlark.Value, error) {
	var subject elementArg
	uses := true
	if err := c.unpack("s", &subject, "uses?", &uses); err != nil {
		return nil, err
	}
	deps, err := c.pkg.Deps(subject.element)
	if err != nil {
		return nil, c.errorf("%w", err)
	}
	if !uses {
		deps = deps.WithoutUses()
	}
	return describe(deps), nil
}
