// Command vsgen generates Bazel build files from VARIANTS.star files.
// Run "vsgen help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"golang.org/x/term"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/cli"
)

func main() {
	tuneCollector()
	dir, err := os.Getwd()
	if err != nil {
		fmt.Fprintln(os.Stderr, "vsgen: cannot tell the current directory:", err)
		os.Exit(cli.ExitError)
	}
	cacheDir, _ := os.UserCacheDir() // without one there is no cache
	os.Exit(cli.Run(context.Background(), os.Args[1:], cli.Environment{
		Dir:      dir,
		Getenv:   os.Getenv,
		Stdout:   cli.Stream{Writer: os.Stdout, Terminal: term.IsTerminal(int(os.Stdout.Fd()))},
		Stderr:   cli.Stream{Writer: os.Stderr, Terminal: term.IsTerminal(int(os.Stderr.Fd()))},
		CacheDir: cacheDir,
		Exit:     os.Exit,
		// Sampling allocations takes a hundredth of a run.
		StopSampling: func() { runtime.MemProfileRate = 0 },
	}))
}
