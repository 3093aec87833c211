//go:build linux

package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/vsgen/vsgen/internal/testenv"
)

// guesses has Bazel run the tests of those golden trees that need nothing from elsewhere.
func (b bazel) guesses(t *testing.T) {
	skipUnlessSlow(t)
	w := b.in(t)
	linkCompilers(t, w)
	for kind, dirs := range map[string][]string{"c": {"dirs", "flat", "suffixes"}, "python": {"flat", "single"}, "typescript": {"layers"}} {
		if kind != "typescript" && !b.hasLanguages() {
			continue
		}
		archive, err := txtar.ParseFile(testenv.Repo("testdata/golden/init_" + kind + ".txtar"))
		require.NoError(t, err)
		for _, dir := range dirs {
			top := "guessed/" + kind + "/"
			for _, file := range archive.Files {
				if strings.HasPrefix(file.Name, dir+"/") {
					w.Write(top+file.Name, strings.ReplaceAll(string(file.Data), `"dirs/`, `"`+top+"dirs/"))
				}
			}
			generate(t, w, "init", top+dir)
			if kind == "typescript" { // this workspace has one install for all, with several compilers
				shared := strings.NewReplacer("@npm_guessed_typescript_"+dir, "@npm", "bin:tsc", "bin:ts5/tsc")
				w.Write(top+dir+"/VARIANTS.star", shared.Replace(w.Read(top+dir+"/VARIANTS.star")))
			}
		}
	}
	generate(t, w, "-strict", "guessed")
	summary := b.run(t, "test", "--test_output=errors", "//guessed/...")
	assert.Equal(t, b.either(10, 1), strings.Count(summary, " PASSED "), summary)
	w.Remove("guessed")
}
