//go:build linux

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/starlark"
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	names, err := fs.Glob(os.DirFS(testenv.Repo("")), "docs/*.md")
	require.NoError(t, err)
	texts := map[string]string{}
	for _, name := range append(names, "CHANGELOG.md", "README.md", "testdata/README.md") {
		texts[name] = testenv.At(t, testenv.Repo("")).Read(name)
	}
	return texts
}

var codeBlock = regexp.MustCompile("(?ms)^```(\\w*) ?(\\w*)=?(\\S*)\n(.*?)^```$")

// filesForEach starts the workspace of an example that needs files.
const filesForEach = "-- src/main/a.ts --\n-- src/test/a.test.ts --\n-- mypkg/a.py --\n-- test/a.ts --\n-- tests/test_a.py --\n-- VARIANTS.star --\n"

// TestTheManualsExamples follows each page in a workspace of its own, by what
// its code blocks are marked as:
//
//	LANGUAGE file=PATH, append=PATH   write to a file
//	LANGUAGE excerpt=PATH             must be part of a file
//	LANGUAGE from=PATH                must be part of a file of this repository
//	starlark preamble                 goes before each plain starlark block
//	starlark                          must evaluate without a diagnostic
//	console                           commands with their output, where ... is any lines
func TestTheManualsExamples(t *testing.T) {
	t.Parallel()
	for name, text := range pages(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, preamble := testenv.NewWorkspace(t, ""), ""
			w.Remove("WORKSPACE") // a page has only the set-up that it shows
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				switch language, use, path, code := block[1], block[2], block[3], block[4]; {
				case use == "file":
					w.Write(path, code)
				case use == "append":
					w.Write(path, w.Read(path)+code)
				case use == "excerpt":
					assert.Contains(t, w.Read(path), code)
				case use == "from":
					assert.Contains(t, testenv.At(t, testenv.Repo("")).Read(path), code)
				case use == "preamble":
					preamble = code
				case language == "starlark" && (strings.Contains(code, "each = ") || strings.Contains(code, "infer = ")):
					assert.Empty(t, vsgen(testenv.NewWorkspace(t, filesForEach+preamble+code)).stderr, code)
				case language == "starlark":
					assert.Empty(t, starlark.NewEvaluator(starlark.Config{}).Evaluate("VARIANTS.star", []byte(preamble+code)).Diagnostics, code)
				case language == "console":
					followConsole(t, w, code)
				}
			}
		})
	}
}

func followConsole(t *testing.T, w testenv.Workspace, session string) {
	t.Helper()
	for _, step := range strings.Split("\n"+strings.TrimSuffix(session, "\n"), "\n$ ")[1:] {
		command, want, _ := strings.Cut(step+"\n", "\n")
		got := ""
		for part := range strings.SplitSeq(command, " && ") {
			switch words := strings.Fields(part); words[0] {
			case "vsgen":
				o := vsgen(w, words[1:]...)
				got += o.stderr + o.stdout
			case "bazel":
				got += startBazel(t, w, bazel7).quietly(t, words[1:]...)
			default:
				got += w.Run(words[0], words[1:]...)
			}
		}
		require.Regexp(t, "^"+strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`+"\n", "(?s:.*)")+"$", got, command)
	}
}

func TestThePluginOfTheManualIsShort(t *testing.T) {
	t.Parallel()
	assert.Less(t, strings.Count(codeBlock.FindStringSubmatch(pages(t)["docs/plugins.md"])[4], "\n"), 40)
}

func TestTheRecipesAreShort(t *testing.T) {
	t.Parallel()
	models := 0
	for _, block := range codeBlock.FindAllStringSubmatch(pages(t)["docs/recipes.md"], -1) {
		if strings.HasSuffix(block[3], "VARIANTS.star") {
			models++
			assert.Less(t, strings.Count(block[4], "\n"), 15, block[3])
		}
	}
	assert.GreaterOrEqual(t, models, 2)
}

func TestLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	all := pages(t)
	for name, text := range all {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
			target := filepath.Join(filepath.Dir(name), link[1])
			if link[1] == "" {
				target = name
			}
			_, err := os.Stat(testenv.Repo(target))
			assert.NoError(t, err, name)
			if link[2] != "" {
				heading := regexp.MustCompile("(?mi)^#+ " + strings.ReplaceAll(link[2], "-", "[ -]") + "$")
				assert.True(t, heading.MatchString(all[target]), "%s: %s", name, link[0])
			}
		}
		if strings.HasPrefix(name, "docs/") {
			assert.Contains(t, all["README.md"], "("+name+")")
		}
	}
}

func TestHelpPrintsTheReference(t *testing.T) {
	t.Parallel()
	o := runIn(t.TempDir(), nil, "help", "variant_sources.unit")
	require.Contains(t, o.stdout, "variant_sources.unit(variant, layer, [fn], **keywords)")
	for line := range strings.Lines(o.stdout) {
		assert.Contains(t, pages(t)["docs/reference.md"], strings.TrimSpace(line))
	}
}

func TestTheManualHasEveryFieldOfTheJSON(t *testing.T) {
	t.Parallel()
	frozen := testenv.At(t, testenv.Repo("testdata/frozen/v0.1.0")).Read("json.txtar")
	// The keys of objects that are values, such as attrs, are deeper down.
	fields := regexp.MustCompile(`(?m)^\|(?: {3,11}"([a-z]+)| +"(\$[a-z]+))":`).FindAllStringSubmatch(frozen, -1)
	require.NotEmpty(t, fields)
	for _, field := range fields {
		assert.Contains(t, pages(t)["docs/json.md"], "`"+field[1]+field[2]+"`")
	}
}
