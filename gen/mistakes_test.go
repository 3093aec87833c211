package gen_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/gen"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

func TestAMistakeInEvaluateIsAnErrorAndLosesNothing(t *testing.T) {
	for want, evaluate := range map[string]func(string, []byte) (*model.Package, diag.List){
		"Set EvaluateWith":             nil,
		"is not finished":              func(string, []byte) (*model.Package, diag.List) { return model.New("", nil), nil },
		"neither a model nor an error": func(string, []byte) (*model.Package, diag.List) { return nil, nil },
	} {
		w := testenv.NewWorkspace(t, "-- VARIANTS.star --\n-- BUILD --\n# vsgen:v1 x owns\nfilegroup(name = \"x\")\n")
		g, err := gen.New(gen.Config{Root: w.Root, Evaluate: evaluate})
		require.NoError(t, err)
		p, err := g.Open("")
		require.NoError(t, err)
		plan, found := p.Plan()
		assert.Nil(t, plan)
		assert.ErrorContains(t, found.Err(), want)
	}
}

func oneUnit(p *model.Package) error {
	return errors.Join(
		p.Variants().Layers("main"),
		p.Variants().Roles("production"),
		p.Variants().Variant("v", map[string][]string{"production": {"main"}}),
	)
}

func TestAMistypedPropertyIsAnError(t *testing.T) {
	g, err := gen.New(gen.Config{Root: "testdata"})
	require.NoError(t, err)
	ofSet := element.NewTree(nil).Property(model.SetType, nil, "srcs")
	for name, use := range map[string]func(e *element.Element) error{
		"get": func(e *element.Element) error {
			_, err := e.Get(e.Property("atrs"))
			return err
		},
		"owned": func(e *element.Element) error {
			_, err := e.Owned(e.Property("atrs"))
			return err
		},
		"apply": func(e *element.Element) error { return e.Apply(nil, element.Change{Property: e.Property("atrs")}) },
		"another type": func(e *element.Element) error {
			return e.Apply(nil, element.Change{Property: ofSet, Value: value.Strings("a")})
		},
	} {
		_, found := g.Plan("lib", func(p *model.Package) error {
			return errors.Join(oneUnit(p), p.Configure(model.AllUnits(), element.Keywords{}, use))
		})
		assert.ErrorContains(t, found.Err(), "has no such property", name)
	}
	for name, spec := range map[string]element.Spec{
		"no kind":         {Kind: 99},
		"no item":         {Kind: element.List},
		"item of no type": {Kind: element.List, Of: &element.Spec{Kind: element.Ref}},
		"wrong default":   {Kind: element.Int, Default: value.String("1")},
	} {
		assert.Error(t, model.New("", nil).Elements().Extend(model.SlotType, []element.Property{{Name: "p", Spec: spec}}), name)
	}
	_, err = model.New("", nil).NewElement("e", nil, element.Keywords{})
	assert.ErrorContains(t, err, "a type is needed")
}

func TestAModelFromGoCanDependOnAnother(t *testing.T) {
	w := testenv.NewWorkspace(t, "-- app/src/a --\n-- lib/src/l --\n")
	g, err := gen.New(gen.Config{Root: w.Root})
	require.NoError(t, err)
	plan := func(path string, deps ...value.Value) *gen.Plan {
		keywords := element.Keywords{Values: value.Dict{{Key: "sets", Value: value.Strings("src")}, {Key: "deps", Value: value.List(deps)}}}
		plan, found := g.Plan(path, func(p *model.Package) error {
			return errors.Join(oneUnit(p), p.SetOptions(model.Options{Visibility: []string{"//app:__pkg__"}}), p.Configure(model.AllUnits(), keywords, nil))
		})
		require.Empty(t, found)
		return plan
	}
	plan("lib")
	require.NoError(t, plan("app", model.VariantDep{Package: "//lib", Role: "production"}).Write())
	assert.Contains(t, w.Read("app/BUILD.bazel"), `data = ["//lib:vMain"]`)
}
