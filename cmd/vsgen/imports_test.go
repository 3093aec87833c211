//go:build linux

package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/vsgen/vsgen/internal/testenv"
)

// buildsImports holds the workspaces of golden/imports.txtar against Bazel. in runs a test in one of them.
func (b bazel) buildsImports(in func(archive, top string, test func(*testing.T, testenv.Workspace))) {
	const archive = "golden/imports.txtar"
	for _, c := range []struct {
		top, command string
		needsInit    bool
		// prints holds what some programs must, with a safe path for Python and without.
		prints map[string]string
	}{
		{top: "quoted_namesake", command: "build"},
		{top: "hidden_time_h", command: "test", needsInit: true},
		{top: "included_c", command: "test", needsInit: true},
		{top: "objc", command: "build", needsInit: true},
		{top: "switch_as_dep", command: "test"},
		{top: "own_prefix", command: "build"},
		{top: "private_dep", command: "build"},
		{top: "script_neighbour", command: "test", prints: map[string]string{"//:default_checks_jobs_check": ""}},
		{top: "overlay_main", command: "build", prints: map[string]string{"//ov:free_app": "free", "//ov:paid_app": "paid"}},
		{top: "split_package", command: "build", prints: map[string]string{"//app:paid_app": "paid", "//lib:paid_app": "paid"}},
		{top: "share_includes", command: "build", prints: map[string]string{"//sh:a_app": "a", "//sh:b_app": "b"}},
	} {
		in(archive, c.top, func(t *testing.T, w testenv.Workspace) {
			if c.needsInit {
				generate(t, w, "init")
			}
			generate(t, w, "setup")
			generate(t, w, "-strict")
			b.run(t, c.command, "//...")
			for program, want := range c.prints {
				for _, safePath := range []string{"", "1"} {
					output := b.run(t, "run", "--run_under=env PYTHONSAFEPATH="+safePath, program)
					assert.True(t, strings.HasSuffix(strings.TrimSpace(output), want), "%s prints %s", program, output)
				}
			}
		})
	}
	in(archive, "ifdef", func(t *testing.T, w testenv.Workspace) {
		generate(t, w, "-strict")
		assert.Regexp(t, `//io:linux_tests_io_test +FAILED`, b.try(t, "test", "//...").stdout)
	})
}
