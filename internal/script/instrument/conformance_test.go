package instrument_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.starlark.net/lib/json"
	starlarkmath "go.starlark.net/lib/math"
	starlarktime "go.starlark.net/lib/time"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/starlarktest"
	"go.starlark.net/syntax"

	"github.com/vsgen/vsgen/internal/script/instrument"
	"github.com/vsgen/vsgen/internal/script/limit"
)

// TestTheInterpretersOwnTests runs each chunk of go.starlark.net's test files as
// it is and as we rewrite it. Both must fail the same assertions and end the same way.
func TestTheInterpretersOwnTests(t *testing.T) {
	module, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "go.starlark.net").Output()
	require.NoError(t, err)
	files, err := filepath.Glob(filepath.Join(strings.TrimSpace(string(module)), "starlark*", "testdata", "*.star"))
	require.NoError(t, err)
	chunks, clean := 0, 0
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(t, err)
		above := ""
		for chunk := range strings.SplitSeq(string(data), "\n---\n") {
			source := withinLimits(t, filepath.Base(file), above+chunk)
			want := execute(filepath.Base(file), source, false)
			got := execute(filepath.Base(file), source, true)
			assert.Equal(t, want, got, "%s:%d", filepath.Base(file), len(above)+1)
			above += strings.Repeat("\n", strings.Count(chunk, "\n")+2)
			chunks++
			if len(want) == 0 {
				clean++
			}
		}
	}
	t.Logf("%d chunks in %d files, of which %d are meant to pass", chunks, len(files), clean)
	assert.Greater(t, clean, 50, "the files must really run")
}

func TestWhatThoseTestsLeaveOut(t *testing.T) {
	for _, source := range []string{
		"x = [1]\nx += x\nfail(x)",
		"x = [1]\nx.extend(x)\nfail(x)",
		"x = {1: 2}\nx |= x\nfail(x)",
		"x = [[1]]\nx[0] += x[0]\nfail(x)",
		"x = set([1])\ny = x\nx |= set([2])\nfail(x, y)",
		"x = {1: 2}\ny = x\nx |= {3: 4}\nfail(x, y)",
		"x = (1,)\nx += x\nfail(x)",
		"x = [1]\nx += {2: 3}\nfail(x)",
		"x = [1]\nx *= 2\nfail(x)",
		"d = {'a': 1}\nfail('%s' % d, '%r' % d, '%(a)s' % d)",
		"d = {'a': 1}\nfail('%d' % d)",
		"d = {'a': 1}\nfail(1 % d)",
		"x = {}\nx += [1]",
		"fail([].extend, ''.join, getattr('', 'format'))",
		"fail(str == str, str, type, range, [].join)",
	} {
		want := execute("x.star", source, false)
		require.NotEmpty(t, want)
		assert.Equal(t, want, execute("x.star", source, true), source)
	}
}

// withinLimits blanks the lines at which the rewritten file passes one of our
// stated limits, so that the rest of it is compared too.
func withinLimits(t *testing.T, file, source string) string {
	t.Helper()
	for {
		failed := execute(file, source, true)
		i := slices.IndexFunc(failed, isLimit)
		if i < 0 {
			return source
		}
		var line int
		_, err := fmt.Sscanf(failed[i], "%d:", &line)
		require.NoError(t, err, failed[i])
		lines := strings.Split(source, "\n")
		require.NotEmpty(t, lines[line-1])
		t.Logf("%s:%d passes a limit: %s", file, line, lines[line-1])
		lines[line-1] = ""
		source = strings.Join(lines, "\n")
	}
}

func isLimit(failure string) bool {
	return slices.ContainsFunc([]error{limit.ErrSize, limit.ErrIntBits, limit.ErrNesting}, func(err error) bool {
		return strings.Contains(failure, err.Error())
	})
}

type failures []string

var errorPrefix = regexp.MustCompile(`^Error( in [^:]+)?: `)

// Error keeps the number of the line at the top level, and the message.
func (f *failures) Error(args ...any) {
	lines := strings.Split(fmt.Sprint(args...), "\n")
	message := lines[len(lines)-1]
	place := strings.SplitN(strings.TrimSpace(lines[min(1, len(lines)-1)]), ":", 3)
	*f = append(*f, place[min(1, len(place)-1)]+": "+errorPrefix.ReplaceAllString(message, ""))
}

// execute returns the assertions that fail, and the error that ends the file.
func execute(file, source string, rewrite bool) failures {
	failed := failures{}
	has := func(option string) bool { return strings.Contains(source, "option:"+option) }
	options := &syntax.FileOptions{
		Set: true, While: has("while"), TopLevelControl: true, GlobalReassign: has("globalreassign") || file == "x.star",
		LoadBindsGlobally: has("loadbindsglobally"),
	}
	parsed, err := options.Parse(file, source, 0)
	if err != nil {
		return append(failed, err.Error())
	}
	predeclared := starlark.StringDict{"json": json.Module}
	if rewrite {
		predeclared = instrument.Builtins()
		instrument.File(parsed)
	}
	predeclared["struct"] = starlark.NewBuiltin("struct", starlarkstruct.Make)
	predeclared["fibonacci"] = endless{starlark.None}
	predeclared["hasfields"] = starlark.NewBuiltin("hasfields", func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
		return &fields{Value: starlark.None, values: starlark.StringDict{}}, nil
	})
	program, err := starlark.FileProgram(parsed, predeclared.Has)
	if err != nil {
		return append(failed, err.Error())
	}
	thread := &starlark.Thread{Print: func(*starlark.Thread, string) {}}
	thread.Load = func(_ *starlark.Thread, module string) (starlark.StringDict, error) {
		if module == "assert.star" {
			return starlarktest.LoadAssertModule()
		}
		return starlark.StringDict{"json": predeclared["json"], "math": starlarkmath.Module, "time": starlarktime.Module}, nil
	}
	starlarktest.SetReporter(thread, &failed)
	_, err = program.Init(thread, predeclared)
	if evalError, ok := errors.AsType[*starlark.EvalError](err); ok {
		failed.Error(evalError.Backtrace())
	}
	return failed
}

// endless stands in for the iterable without a length that the files expect.
type endless struct{ starlark.Value }

func (endless) Iterate() starlark.Iterator { return &fibonacci{0, 1} }

type fibonacci struct{ this, next int }

func (f *fibonacci) Done() {}

func (f *fibonacci) Next(v *starlark.Value) bool {
	*v = starlark.MakeInt(f.this)
	f.this, f.next = f.next, f.this+f.next
	return true
}

// fields stands in for their value with fields that can be set.
type fields struct {
	starlark.Value
	values starlark.StringDict
}

func (f *fields) Type() string                             { return "hasfields" }
func (f *fields) Attr(name string) (starlark.Value, error) { return f.values[name], nil }
func (f *fields) AttrNames() []string                      { return f.values.Keys() }

func (f *fields) SetField(name string, v starlark.Value) error {
	f.values[name] = v
	return nil
}
