//go:build linux

package main

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"

	"github.com/vsgen/vsgen/internal/testenv"
)

var listAPI = flag.String("api", "", "write the exported Go names to this `file`, for a release")

// TestTheGoAPIOfEachReleaseIsStillThere compares with a stored listing, since a clone may lack history.
func TestTheGoAPIOfEachReleaseIsStillThere(t *testing.T) {
	t.Parallel()
	now := exportedAPI(t, testenv.Repo(""))
	if *listAPI != "" {
		require.NoError(t, os.WriteFile(*listAPI, []byte(strings.Join(now, "\n")+"\n"), 0o666))
	}
	listings, err := filepath.Glob(testenv.Repo("testdata/released/*/api.txt"))
	require.NoError(t, err)
	require.NotEmpty(t, listings)
	for _, listing := range listings {
		data, err := os.ReadFile(listing)
		require.NoError(t, err)
		for line := range strings.Lines(string(data)) {
			assert.True(t, slices.Contains(now, strings.TrimSpace(line)), "this is gone or has changed: %s", line)
		}
	}
}

// exportedAPI returns a line for each thing that a program can rely on.
func exportedAPI(t *testing.T, root string) []string {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes}, "./docs", "./gen/...", "./model/...", "./starlark/...")
	require.NoError(t, err)
	var lines []string
	for _, pkg := range loaded {
		require.Empty(t, pkg.Errors)
		if strings.Contains(pkg.PkgPath, "/internal/") {
			continue
		}
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describeObject(object)...)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func describeObject(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, spellType(object.Type()), object.Val())}
	case *types.TypeName:
		return describeType(name, object.Type())
	}
	return []string{name + " " + spellType(object.Type())}
}

func describeType(name string, typ types.Type) []string {
	var lines []string
	if types.Comparable(typ) {
		lines = append(lines, name+" is comparable")
	}
	if fields, isStruct := typ.Underlying().(*types.Struct); isStruct {
		lines = append(lines, name+" type struct")
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" field "+spellType(field.Type()))
			}
		}
	} else {
		// An interface is one line, since a method more would break those who implement it.
		lines = append(lines, name+" type "+spellType(typ.Underlying()))
	}
	for receiver, of := range map[string]types.Type{"value": typ, "pointer": types.NewPointer(typ)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, fmt.Sprintf("%s.%s %s method %s", name, method.Obj().Name(), receiver, spellType(method.Type())))
			}
		}
	}
	return lines
}

// spellType leaves out the names of parameters, which no program depends on.
func spellType(typ types.Type) string {
	signature, isFunc := typ.(*types.Signature)
	if !isFunc {
		return types.TypeString(typ, (*types.Package).Name)
	}
	spell := func(tuple *types.Tuple) string {
		var spelt []string
		for v := range tuple.Variables() {
			spelt = append(spelt, spellType(v.Type()))
		}
		return "(" + strings.Join(spelt, ", ") + ")"
	}
	text := "func" + spell(signature.Params()) + " " + spell(signature.Results())
	if signature.Variadic() {
		text += " variadic"
	}
	return text
}

// releasedBuildFiles builds what each release generated, as it stands, on today's rules.
func (b bazel) releasedBuildFiles(t *testing.T) {
	skipUnlessSlow(t)
	w := b.in(t)
	modules := nodeModules(t, "examples")
	w.Extract(testenv.At(t, testenv.Repo("testdata/released/v0.1.0")).Read("build_files.txtar"))
	w.Extract(testenv.At(t, testenv.Repo("testdata/released/v0.2.0")).Read("build_files.txtar"))
	linkCompilers(t, w)
	w.Link(modules, "released/typescript/node_modules")
	w.Run("chmod", "+x", "released/typescript/tsc.sh", "released/typescript/run_tests.sh")

	command := []string{"test", "//released/..."}
	if !b.hasLanguages() {
		command = []string{"test", "//released/commands/...", "//released/slots/...", "//released/typescript/...", "//released/web/..."}
	}
	summary := b.run(t, command...)
	if b.hasLanguages() {
		assert.Regexp(t, `python:posix_tests +PASSED`, summary)
		assert.Regexp(t, `split:v_tests_test_name +PASSED`, summary)
	}
	assert.Regexp(t, `typescript:nodejs_tests +PASSED`, summary)
	assert.Equal(t, "skin\n", b.built(t, "released/slots/v_site")["index.html"])
	assert.Equal(t, "FROM A GENRULE\nSCHEMA\nMAIN\nforeign\nlibrary\n", b.built(t, "released/commands/v_dist")["all.txt"])
	assert.Contains(t, b.built(t, "released/typescript/browser_dist")["greeter.js"], "define(")
	assert.Regexp(t, `web:a_tests_a_test +PASSED`, summary)
	assert.Contains(t, b.built(t, "released/web/package")["lib/a.js"], "export const one")
	w.Remove("released")
}
