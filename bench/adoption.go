//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const indexedHeaders = 50000

// adoption times what a repository with many hand-written rules uses: one model for a whole tree, and an index.
func (b *bench) adoption() error {
	g := importGraph{packages: b.packages, imports: 5, neighbours: 8}
	plain, declared, indexed := filepath.Join(b.dir, "plain"), filepath.Join(b.dir, "declared"), filepath.Join(b.dir, "indexed")
	for root, change := range map[string]func(string) error{plain: func(string) error { return nil }, declared: g.declare, indexed: writeIndex} {
		write := func(string) error { return errors.Join(g.writeC(root), g.includeFar(root), change(root)) }
		if _, err := g.generated(b.cold(root), write); err != nil {
			return err
		}
	}
	s, err := inTurn(b.runs, b.cold(plain), b.cold(declared), b.cold(indexed), b.warm(plain), b.warm(declared), b.warm(indexed))
	if err != nil {
		return err
	}
	heading("Inference with", "Cold", "÷ without", "Warm", "÷ without")
	row("vsgen.packages", s[1].String(), ratio(s[1], s[0]), s[4].String(), ratio(s[4], s[3]))
	row(fmt.Sprintf("an index of %d headers", indexedHeaders), s[2].String(), ratio(s[2], s[0]), s[5].String(), ratio(s[5], s[3]))
	return nil
}

// declare replaces the models by one.
func (g importGraph) declare(root string) error {
	const model = `load("//:library.star", "library")
vsgen.packages(["libs/**"], library, holding = ["*.c"])
`
	return errors.Join(write(root, "VARIANTS.star", model), eachBuildFile(root, "VARIANTS.star", g.packages, os.Remove))
}

// includeFar has each package include a header of another repository.
func (g importGraph) includeFar(root string) error {
	return inParallel(g.packages, func(i int) error {
		return write(root, g.dirOf(i)+"/far.c", fmt.Sprintf("#include <far/d%d/h%d.h>\n", i%indexedHeaders/100, i%indexedHeaders))
	})
}

func writeIndex(root string) error {
	var text strings.Builder
	text.WriteString("# vsgen.index v1\n")
	for i := range indexedHeaders {
		fmt.Fprintf(&text, "@far c far/d%d/h%d.h //far/d%[1]d:lib%[3]d\n", i/100, i, i/5)
	}
	return write(root, "vsgen.index", text.String())
}
