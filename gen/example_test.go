package gen_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/vsgen/vsgen/gen"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// A model that is built in Go gives the text of a build file.
func ExampleGenerator_Plan() {
	g, err := gen.New(gen.Config{Root: "testdata"})
	if err != nil {
		log.Fatal(err)
	}
	sets := element.Keywords{Values: value.Dict{{Key: "sets", Value: value.Strings("src")}}}
	plan, found := g.Plan("lib", func(p *model.Package) error {
		return errors.Join(
			p.Variants().Layers("main"),
			p.Variants().Roles("production"),
			p.Variants().Variant("linux", map[string][]string{"production": {"main"}}),
			p.Configure(model.AllUnits(), sets, nil),
		)
	})
	if plan == nil {
		log.Fatal(found)
	}
	fmt.Printf("%s", plan.New) // or plan.Write()
	// Output:
	// # vsgen:v1 linuxMain owns srcs
	// filegroup(
	//     name = "linuxMain",
	//     srcs = ["src/greeting.txt"],
	// )
	//
	// # vsgen:v1 linux_production owns srcs
	// filegroup(
	//     name = "linux_production",
	//     srcs = [":linuxMain"],
	// )
}
