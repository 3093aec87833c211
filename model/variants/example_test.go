package variants_test

import (
	"errors"
	"fmt"

	"github.com/vsgen/vsgen/model/variants"
)

func Example() {
	var b variants.Builder
	err := errors.Join(
		b.Variant("browser", map[string][]string{"production": {"main"}, "test": {"main", "test"}}),
		b.Variant("nodejs", map[string][]string{"production": {"main"}}),
		b.Layers("main", "test"),
		b.Roles("production", "test"),
	)
	view, finalizeErr := b.Finalize()
	if err := errors.Join(err, finalizeErr); err != nil {
		panic(err)
	}
	fmt.Println(view.Units())
	fmt.Println(view.Projections())
	fmt.Println(view.RolesOf(variants.Unit{Variant: "browser", Layer: "main"}))
	// Output:
	// [{browser main} {browser test} {nodejs main}]
	// [{browser production} {browser test} {nodejs production}]
	// [production test]
}

func ExampleBuilder_WhenFinalized() {
	var b variants.Builder
	say := func(text string) func(*variants.View) error {
		return func(*variants.View) error {
			fmt.Println(text)
			return nil
		}
	}
	_ = b.WhenFinalized(say("queued"))
	fmt.Println("finalizing")
	_, _ = b.Finalize()
	_ = b.WhenFinalized(say("replayed at once"))
	fmt.Println(b.Layers("late"))
	// Output:
	// finalizing
	// queued
	// replayed at once
	// cannot declare a layer: variants are finalized
	//   Do it at the top level of VARIANTS.star, or in the variants.defaults action.
}
