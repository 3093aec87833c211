package element_test

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/model/element"
	"github.com/vsgen/vsgen/model/value"
)

// Rules run by phase, when their element is first read, and leave a history.
func Example() {
	server, err := element.NewType(element.Definition{Name: "Server", Properties: []element.Property{
		{Name: "port", Spec: element.Spec{Kind: element.Int, Default: value.Int(80)}},
	}})
	if err != nil {
		panic(err)
	}
	setPort := func(phase element.Phase, port value.Int) *element.Rule {
		return &element.Rule{Phase: phase, Keywords: element.Keywords{Values: value.Dict{{Key: "port", Value: port}}}}
	}
	tree := element.NewTree(nil)
	staging, err := tree.Create(element.Root{Name: "staging", Type: server})
	err = errors.Join(err,
		tree.ForPath("staging", setPort(element.Configure, 8443)),
		tree.ForType(server, setPort(element.Defaults, 443)),
		tree.Close(),
	)
	if err != nil {
		panic(err)
	}
	for _, step := range staging.History(staging.Property("port")) {
		fmt.Println(step.Value, "overridden:", step.Overridden)
	}
	// Output:
	// 80 overridden: true
	// 443 overridden: true
	// 8443 overridden: false
}
