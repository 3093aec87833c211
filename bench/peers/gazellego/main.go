// Command gazellego is Gazelle with its own support for Go, and for the protocol buffers which that needs.
package main

import (
	"context"
	"log"
	"os"

	"github.com/bazel-contrib/bazel-gazelle/v2/cmd/gazelle/update"
	"github.com/bazelbuild/bazel-gazelle/language"
	golang "github.com/bazelbuild/bazel-gazelle/language/go"
	"github.com/bazelbuild/bazel-gazelle/language/proto"
)

func main() {
	dir, err := os.Getwd()
	if err == nil {
		err = update.Run(context.Background(), []language.Language{proto.NewLanguage(), golang.NewLanguage()}, dir, os.Args[1:])
	}
	if err != nil {
		log.Fatal(err)
	}
}
