// Package bind is the model as Starlark sees it: the predeclared names, and the
// values that they pass to callbacks.
//
// The builtins are shared by all packages and hold no state. Each finds the
// package that it acts on through the thread that calls it, as Bazel's native
// does, which is what lets a frozen, loaded function configure its caller.
package bind

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/run"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
)

// A builtin is a row of one of this package's tables of functions.
type builtin struct {
	name string
	fn   func(*call) (starlark.Value, error)
	// pure says that the function touches no package, so that the top level of
	// a loaded file may call it.
	pure bool
}

func builtins() []builtin {
	return slices.Concat(variantsBuiltins, sourcesBuiltins, artifactsBuiltins, modelBuiltins, propBuiltins, valueBuiltins)
}

// Predeclared returns the frozen names that every file starts with.
func Predeclared() starlark.StringDict {
	predeclared := instrument.Builtins()
	predeclared["struct"] = starlark.NewBuiltin("struct", starlarkstruct.Make)
	modules := map[string]starlark.StringDict{"model": {
		"SourceSet": typeValue{typ: model.SourceSetType},
		"Set":       typeValue{typ: model.SetType},
		"Slot":      typeValue{typ: model.SlotType},
	}}
	for _, b := range builtins() {
		module, member, ok := strings.Cut(b.name, ".")
		if !ok {
			predeclared[b.name] = b.value()
			continue
		}
		if modules[module] == nil {
			modules[module] = starlark.StringDict{}
		}
		modules[module][member] = b.value()
	}
	for name, members := range modules {
		predeclared[name] = instrument.NewModule(name, members)
	}
	predeclared.Freeze()
	return predeclared
}

func (b builtin) value() *starlark.Builtin {
	return starlark.NewBuiltin(b.name, func(
		thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
	) (starlark.Value, error) {
		s, _ := thread.Local(sessionKey).(*Session)
		if s == nil && !b.pure {
			return nil, diag.Errorf(nil, "%s cannot be called at the top level of a loaded file, which belongs to no package", b.name).
				Fix("Put the call in a function, and call that from VARIANTS.star.")
		}
		return b.fn(&call{Session: s, name: b.name, args: args, kwargs: kwargs, thread: thread})
	})
}

const sessionKey = "vsgen"

// A Session is the evaluation of one package.
type Session struct {
	// MayDeclare says that the VARIANTS.star has the words by which it is known to declare packages.
	MayDeclare bool
	loaded     []loadedFile

	pkg    *model.Package
	runner *run.Runner
	view   starlark.Value // made when first needed
	places map[*element.Element][]*place
}

// NewSession returns the session of the package at path.
func NewSession(path string, runner *run.Runner) *Session {
	return &Session{pkg: model.New(path, runner.Here), runner: runner}
}

// Package returns the package that the session configures.
func (s *Session) Package() *model.Package { return s.pkg }

// Attach makes the builtins that thread calls act on the session's package.
func (s *Session) Attach(thread *starlark.Thread) { thread.SetLocal(sessionKey, s) }

// method returns a function that belongs to a value of the session.
func (s *Session) method(name string, fn func(*call) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(
		thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
	) (starlark.Value, error) {
		return fn(&call{Session: s, name: name, args: args, kwargs: kwargs, thread: thread})
	})
}

// A callback is a Starlark function that the model calls later.
type callback struct {
	session *Session
	fn      starlark.Callable
	site    *diag.Site // where it was handed over
}

func (s *Session) callback(fn starlark.Callable) callback { return callback{s, fn, s.runner.Here()} }

func (c callback) call(args ...starlark.Value) (starlark.Value, error) {
	return c.session.runner.Call(c.fn, c.site, args...)
}

func (c callback) run(args ...starlark.Value) error {
	_, err := c.call(args...)
	return err
}

// opaque supplies the methods of a value that is true, holds nothing to freeze
// and is no dict key.
type opaque struct{}

func (opaque) Freeze()               {}
func (opaque) Truth() starlark.Bool  { return true }
func (opaque) Hash() (uint32, error) { return 0, errors.New("this value cannot be a key of a dict") }

// An object is a value with a fixed set of attributes, made as they are read.
type object struct {
	opaque
	kind  string
	attrs map[string]func() starlark.Value
	// A ctx also has the methods of a table that all of its kind share.
	session *Session
	ctx     *model.Context
	shared  contextMethods
}

func (o *object) Type() string   { return o.kind }
func (o *object) String() string { return "<" + o.kind + ">" }

func (o *object) Attr(name string) (starlark.Value, error) {
	if get := o.attrs[name]; get != nil {
		return get(), nil
	}
	if fn := o.shared[name]; fn != nil {
		return o.session.method("ctx."+name, func(c *call) (starlark.Value, error) { return fn(c, o.ctx) }), nil
	}
	return nil, nil
}

func (o *object) AttrNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(o.attrs)), maps.Keys(o.shared))
	slices.Sort(names)
	return names
}

type methods map[string]func(*call) (starlark.Value, error)

// object returns an object of the given methods, to which more attributes may be added.
func (s *Session) object(kind string, table methods) *object {
	o := &object{kind: kind, attrs: make(map[string]func() starlark.Value, len(table))}
	for name, fn := range table {
		o.attrs[name] = func() starlark.Value { return s.method(kind+"."+name, fn) }
	}
	return o
}

type contextMethods map[string]func(*call, *model.Context) (starlark.Value, error)

// context returns a ctx with the given methods, to which more attributes may be added.
func (s *Session) context(ctx *model.Context, shared contextMethods) *object {
	o := s.object("ctx", nil)
	o.session, o.ctx, o.shared = s, ctx, shared
	return o
}

func newList[T any](items []T, convert func(T) starlark.Value) *starlark.List {
	values := make([]starlark.Value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return starlark.NewList(values)
}

func frozenList[T any](items []T, convert func(T) starlark.Value) *starlark.List {
	list := newList(items, convert)
	list.Freeze()
	return list
}

func stringValue(s string) starlark.Value { return starlark.String(s) }
