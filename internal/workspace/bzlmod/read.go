package bzlmod

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/script/directives"
	"github.com/vsgen/vsgen/model/diag"
)

// mostIncludes limits the files that a module includes, directly or not.
const mostIncludes = 1000

// Read returns the module whose File holds data. It gets the included files, by their paths, from readFile.
func Read(data []byte, readFile func(path string) ([]byte, error)) (*Module, error) {
	r := &reader{
		Module:   &Module{Deps: map[string]string{}, Overrides: map[string]string{}, Versions: map[string]string{}, repositories: map[string]bool{}},
		readFile: readFile,
	}
	variables, err := r.run(File, data)
	if err != nil {
		return nil, err
	}
	r.Variables = variables.Keys()
	return r.Module, nil
}

type reader struct {
	*Module
	readFile func(path string) ([]byte, error)
	included []string
}

func (r *reader) run(file string, data []byte) (starlark.StringDict, error) {
	known := map[string]directives.Func{
		"bazel_dep":     r.dep,
		"include":       r.include,
		"module":        r.module,
		"use_extension": r.useExtension,
		"use_repo":      r.useRepo,
		"use_repo_rule": r.useRepoRule,
	}
	for _, kind := range []string{"archive", "git", "local_path", "multiple_version", "single_version"} {
		known[kind+"_override"] = r.override
	}
	for _, name := range []string{"flag_alias", "inject_repo", "override_repo", "register_execution_platforms", "register_toolchains"} {
		known[name] = directives.Ignore // named here, since a comprehension may call them
	}
	return directives.Run(file, data, known)
}

func (r *reader) module(call directives.Call) (starlark.Value, error) {
	r.Name = directives.Text(call.Keyword("name"))
	r.RepoName = cmp.Or(directives.Text(call.Keyword("repo_name")), r.Name)
	r.repositories[r.RepoName] = true
	return starlark.None, nil
}

func (r *reader) dep(call directives.Call) (starlark.Value, error) {
	name, repoName := directives.Text(call.Keyword("name")), call.Keyword("repo_name")
	if name == "" {
		return nil, errors.New(`it needs name = "..."`)
	}
	if repoName != starlark.None { // which only sets a lowest version
		r.Deps[name] = cmp.Or(directives.Text(repoName), name)
		r.repositories[r.Deps[name]] = true
		r.Versions[name] = cmp.Or(r.Versions[name], directives.Text(call.Keyword("version")))
	}
	return starlark.None, nil
}

func (r *reader) override(call directives.Call) (starlark.Value, error) {
	name := directives.Text(call.Keyword("module_name"))
	r.Overrides[name] = directives.Text(call.Keyword("path"))
	for _, keyword := range []string{"path", "strip_prefix", "integrity", "tag", "commit", "version"} {
		r.Versions[name] = cmp.Or(directives.Text(call.Keyword(keyword)), r.Versions[name])
	}
	return starlark.None, nil
}

func (r *reader) include(call directives.Call) (starlark.Value, error) {
	text := directives.Text(call.Argument(0, "label"))
	parsed, err := label.Parse(text)
	if err != nil || !strings.HasPrefix(text, "//") {
		return nil, fmt.Errorf(`%q must be a label that starts with "//"`, text)
	}
	path := relpath.Join(parsed.Package, parsed.Name)
	switch {
	case path == File || slices.Contains(r.included, path):
		return nil, fmt.Errorf("%s is included twice", path)
	case len(r.included) == mostIncludes:
		return nil, fmt.Errorf("the module passes the limit of %d included files", mostIncludes)
	}
	r.included = append(r.included, path)
	data, err := r.readFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	if _, err := r.run(path, data); err != nil {
		return nil, diag.From(err, call.Site)
	}
	return starlark.None, nil
}

func (r *reader) useExtension(call directives.Call) (starlark.Value, error) {
	return &extension{module: r.Module, name: directives.Text(call.Argument(1, "extension_name"))}, nil
}

func (r *reader) useRepo(call directives.Call) (starlark.Value, error) {
	for _, name := range call.Args {
		r.repositories[directives.Text(name)] = true
	}
	for _, pair := range call.Keywords {
		r.repositories[directives.Text(pair[0])] = true
	}
	return starlark.None, nil
}

func (r *reader) useRepoRule(call directives.Call) (starlark.Value, error) {
	return directives.Builtin(directives.Text(call.Argument(1, "repo_rule_name")), func(call directives.Call) (starlark.Value, error) {
		r.repositories[directives.Text(call.Keyword("name"))] = true
		return starlark.None, nil
	}), nil
}

// An extension is what use_extension returns. Any attribute of it is a tag.
type extension struct {
	module *Module
	name   string
}

var _ starlark.HasAttrs = (*extension)(nil)

func (e *extension) String() string        { return "<module extension " + e.name + ">" }
func (e *extension) Type() string          { return "module_extension_proxy" }
func (e *extension) Freeze()               {}
func (e *extension) Truth() starlark.Bool  { return true }
func (e *extension) Hash() (uint32, error) { return starlark.String(e.name).Hash() }
func (e *extension) AttrNames() []string   { return nil }

func (e *extension) Attr(name string) (starlark.Value, error) {
	return directives.Builtin(name, func(call directives.Call) (starlark.Value, error) {
		tag := Tag{Extension: e.name, Name: name, Texts: map[string]string{}, IsDefault: call.Keyword("is_default") == starlark.True}
		for _, pair := range call.Keywords {
			tag.Texts[directives.Text(pair[0])] = directives.Text(pair[1])
		}
		e.module.Tags = append(e.module.Tags, tag)
		return starlark.None, nil
	}), nil
}
