package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/vsgen/vsgen/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata/golden")

// TestGolden runs the workspaces of testdata/golden. Each is a txtar archive that
// starts with a transcript: testdata/README.md describes it.
func TestGolden(t *testing.T) {
	t.Parallel()
	eachTranscript(t, "testdata/golden/*.txtar", func(t *testing.T, file string, archive *txtar.Archive, got string) {
		if !*update {
			assert.Equal(t, string(archive.Comment), got)
			return
		}
		archive.Comment = []byte(got)
		require.NoError(t, os.WriteFile(file, txtar.Format(archive), 0o666))
	})
}

// eachTranscript replays the archives that match pattern, and hands each result to judge.
func eachTranscript(t *testing.T, pattern string, judge func(t *testing.T, file string, archive *txtar.Archive, got string)) {
	t.Helper()
	files, err := filepath.Glob(testenv.Repo(pattern))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(file)
			require.NoError(t, err)
			s := &shell{t: t, w: testenv.NewWorkspace(t, string(txtar.Format(archive))), env: map[string]string{}}
			judge(t, file, archive, s.replay(string(archive.Comment)))
		})
	}
}

// A shell runs the commands of a transcript.
type shell struct {
	t   *testing.T
	w   testenv.Workspace
	dir string
	env map[string]string
}

// replay returns a transcript with its output made anew.
func (s *shell) replay(transcript string) string {
	var b strings.Builder
	for line := range strings.Lines(transcript) {
		if strings.HasPrefix(line, "|") || strings.HasPrefix(line, "!") || strings.HasPrefix(line, "[exit ") {
			continue
		}
		b.WriteString(line)
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			o := s.run(s.split(command))
			s.quote(&b, "! ", o.stderr)
			s.quote(&b, "| ", o.stdout)
			if o.status != 0 {
				fmt.Fprintf(&b, "[exit %d]\n", o.status)
			}
		}
	}
	return b.String()
}

func (s *shell) quote(b *strings.Builder, prefix, text string) {
	visible := strings.NewReplacer(s.w.Root, "$ROOT", "\r", "␍")
	for line := range strings.Lines(shippedPosition.ReplaceAllString(text, "$1:LINE")) {
		b.WriteString(strings.TrimRight(prefix+visible.Replace(line), " \n") + "\n")
	}
}

// shippedPosition would change with each edit to an adapter.
var shippedPosition = regexp.MustCompile(`(@vsgen//\S+\.star):\d+:\d+`)

var word = regexp.MustCompile("\"(?:[^\"\\\\]|\\\\.)*\"|`[^`]*`|\\S+")

// split reads words, which may be quoted as in Go.
func (s *shell) split(command string) []string {
	words := word.FindAllString(command, -1)
	for i, w := range words {
		if w[0] == '"' || w[0] == '`' {
			var err error
			words[i], err = strconv.Unquote(w)
			require.NoError(s.t, err, command)
		}
		words[i] = strings.ReplaceAll(words[i], "$ROOT", s.w.Root)
	}
	return words
}

func (s *shell) run(words []string) outcome {
	w, args := s.w, words[1:]
	switch words[0] {
	case "vsgen":
		return s.vsgen(args)
	case "cat":
		return outcome{stdout: w.Read(args[0])}
	case "rule":
		return outcome{stdout: s.rules(args[0], args[1:])}
	case "ls":
		return outcome{stdout: strings.Join(slices.Sorted(maps.Keys(w.Snapshot())), "\n")}
	case "cd":
		s.dir = args[0]
	case "env":
		s.env[args[0]] = args[1]
	case "write":
		w.Write(args[0], args[1])
	case "append":
		w.Write(args[0], w.Read(args[0])+args[1])
	case "edit":
		w.Replace(args[0], args[1], args[2])
	case "cp":
		w.Write(args[1], w.Read(args[0]))
	case "ln":
		w.Link(args[0], args[1])
	case "touch":
		for _, path := range args {
			w.Write(path, "")
		}
	case "rm":
		for _, path := range args {
			w.Remove(path)
		}
	default:
		s.t.Fatalf("unknown command %q", words[0])
	}
	return outcome{}
}

// rules returns the paragraphs of a build file that declare the named rules.
func (s *shell) rules(file string, names []string) string {
	var found []string
	for _, name := range names {
		paragraphs := strings.Split(s.w.Read(file), "\n\n")
		i := slices.IndexFunc(paragraphs, func(p string) bool { return strings.Contains(p, "name = "+strconv.Quote(name)) })
		require.GreaterOrEqual(s.t, i, 0, "%s has no rule %s", file, name)
		found = append(found, strings.TrimSpace(paragraphs[i]))
	}
	return strings.Join(found, "\n\n")
}

// vsgen runs the command. Around an update it also checks what holds for every
// one, whatever the transcript expects.
func (s *shell) vsgen(args []string) outcome {
	run := func(more ...string) outcome { return runIn(s.w.Path(s.dir), s.env, slices.Concat(args, more)...) }
	isUpdate := !slices.ContainsFunc(args, func(arg string) bool {
		return strings.Contains(arg, "-mode") || slices.Contains([]string{"check", "init", "setup", "model", "explain", "audit", "graph", "help", "version", "-h", "--"}, arg)
	})
	if !isUpdate {
		return run()
	}
	before := s.w.Snapshot()
	predicted := run("-mode=diff")
	require.Equal(s.t, before, s.w.Snapshot(), "a diff must change nothing")
	o := run()
	after := s.w.Snapshot()
	assert.Equal(s.t, predicted.stdout == "", maps.Equal(before, after), "diff and fix must agree on whether anything changes")
	refused := predicted.status == 2 && !strings.Contains(predicted.stderr, "nothing was checked")
	assert.Equal(s.t, refused, o.status == 2, "diff and fix must agree on errors")
	assert.Empty(s.t, run("-mode=diff").stdout, "one run must be a fixed point")
	for path, contents := range after {
		if contents != before[path] && formatted(before[path]) == before[path] {
			assert.Equal(s.t, formatted(contents), contents, "%s must stay as buildifier formats it", path)
		}
	}
	return o
}

func formatted(contents string) string {
	file, err := build.ParseBuild("BUILD", []byte(contents))
	if err != nil {
		return err.Error()
	}
	return string(build.Format(file))
}
