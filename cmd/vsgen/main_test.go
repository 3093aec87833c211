package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/cli"
	"github.com/vsgen/vsgen/internal/testenv"
)

var scratch string

func TestMain(m *testing.M) {
	testenv.SeedRapid("60")
	var err error
	if scratch, err = os.MkdirTemp("", "vsgen-test"); err != nil {
		panic(err)
	}
	// No test may touch the user's own cache.
	if err := os.Setenv("VSGEN_CACHE", filepath.Join(scratch, "cache")); err != nil {
		panic(err)
	}
	status := m.Run()
	if err := os.RemoveAll(scratch); err != nil {
		panic(err)
	}
	os.Exit(status)
}

var buildOnce = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", filepath.Join(scratch, "vsgen"), ".").CombinedOutput()
})

// program returns the built command, for the tests that need a process.
func program(t *testing.T) string {
	t.Helper()
	output, err := buildOnce()
	require.NoError(t, err, "%s", output)
	return filepath.Join(scratch, "vsgen")
}

// An outcome is what a run printed, and its exit status.
type outcome struct {
	stdout, stderr string
	status         int
}

func (o outcome) String() string { return fmt.Sprintf("%s%s[exit %d]", o.stdout, o.stderr, o.status) }

// runIn runs the command in this process.
func runIn(dir string, env map[string]string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := cli.Run(context.Background(), args, cli.Environment{
		Dir: dir, Getenv: func(name string) string { return env[name] },
		Stdout: cli.Stream{Writer: &stdout}, Stderr: cli.Stream{Writer: &stderr}, Exit: os.Exit,
	})
	return outcome{stdout.String(), stderr.String(), status}
}

func vsgen(w testenv.Workspace, args ...string) outcome { return runIn(w.Root, nil, args...) }

// generate runs vsgen, which must succeed.
func generate(t *testing.T, w testenv.Workspace, args ...string) outcome {
	t.Helper()
	o := vsgen(w, args...)
	require.Zero(t, o.status, "%s", o)
	return o
}

// oneUnit is the start of a VARIANTS.star with the single unit vMain.
const oneUnit = `variants.layers("main")
variants.roles("p")
variants.variant("v", roles = {"p": ["main"]})
`
