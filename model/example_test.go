package model_test

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A package can be configured from Go alone.
func Example() {
	copts := func(option string) element.Keywords {
		return element.Keywords{Values: value.Dict{{Key: "attrs", Value: value.Dict{{Key: "copts", Value: value.Strings(option)}}}}}
	}
	p := model.New("libs/core", nil)
	err := errors.Join(
		p.Variants().Layers("main"),
		p.Variants().Roles("production"),
		p.Variants().Variant("debug", map[string][]string{"production": {"main"}}),
		p.Variants().Variant("release", map[string][]string{"production": {"main"}}),
		p.Configure(model.OfVariant("release"), copts("-O2"), nil),
		p.Configure(model.AllUnits(), copts("-Wall"), nil),
		p.Finish(),
	)
	if err != nil {
		panic(err)
	}
	for _, t := range p.Targets() {
		fmt.Println(t.Kind, t.Name, t.Attrs.Without("data"))
	}
	// Output:
	// filegroup debugMain {"srcs": ctx.files(debugMain), "copts": ["-Wall"]}
	// filegroup releaseMain {"srcs": ctx.files(releaseMain), "copts": ["-Wall", "-O2"]}
	// filegroup debug_production {"srcs": [":debugMain"]}
	// filegroup release_production {"srcs": [":releaseMain"]}
}
