package c

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/oracle"
	"github.com/vsgen/vsgen/internal/testenv"
)

// This file holds conditions against real compilers: a branch that is called true or false is never otherwise.

type compiler struct{ command, system, processor string }

// compilers returns this machine's own, and those for other platforms that it happens to have.
func compilers(t *testing.T) []compiler {
	t.Helper()
	names := strings.NewReplacer("darwin", "macos", "amd64", "x86_64")
	all := []compiler{{testenv.Tool(t, "cc", "install a C compiler"), names.Replace(runtime.GOOS), names.Replace(runtime.GOARCH)}}
	for _, c := range []compiler{
		{"x86_64-w64-mingw32-gcc", "windows", "x86_64"}, {"clang --target=aarch64-pc-windows-msvc", "windows", "arm64"},
		{"clang --target=arm64-apple-macos", "osx", "arm64"}, {"clang --target=armv7-linux-androideabi", "android", "armv7"},
		{"clang --target=i386-unknown-freebsd", "freebsd", "x86_32"}, {"clang --target=wasm32-wasi", "wasi", "wasm32"},
	} {
		if _, err := exec.LookPath(strings.Fields(c.command)[0]); err == nil {
			all = append(all, c)
		}
	}
	return all
}

var (
	branch   = regexp.MustCompile(`(?m)^[ \t]*#[ \t]*(?:if|el)(?:.*\\\n)*.*\n`)
	call     = regexp.MustCompile(`\b([A-Z_]\w*) *\(`)
	needless = regexp.MustCompile(`(?m)^([ \t]*#[ \t]*)(include|import|error|pragma)`)
	reached  = regexp.MustCompile(`vs/\d+`)
)

// marked returns a text with an include of its own in each branch, and no others.
func marked(text string) string {
	count := 0
	return branch.ReplaceAllStringFunc(needless.ReplaceAllString(text, "${1}pragma VS $2"), func(line string) string {
		if count++; count == 1 { // it may be an include guard
			return line
		}
		return fmt.Sprintf("%s#include \"vs/%d\"\n", line, count)
	})
}

// A tally counts the branches by what they are called.
type tally struct {
	truths         [3]int
	files, refused int
}

// hold preprocesses a marked text. The flags in hidden are the compiler's secret.
func (n *tally) hold(t *testing.T, c compiler, name, text string, flags, hidden []string) {
	t.Helper()
	words := slices.Concat(strings.Fields(c.command), []string{"-E", "-P", "-w", "-std=gnu2x", "-x", "c", "-"}, flags, hidden)
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdin = strings.NewReader(strings.ReplaceAll(text, `#include "vs/`, `#pragma VS "vs/`))
	output, err := cmd.Output()
	if err != nil {
		n.refused++
		return
	}
	n.files++
	isReached := imports.SetOf(strings.Join(reached.FindAllString(string(output), -1), " "))
	target := oracle.On(c.system, c.processor, attr("copts", flags...))
	for mark, truth := range oracle.Truths(&Language, oracle.Scan(&Language, name, text), imports.File{Path: "a.c"}, target) {
		if reached.MatchString(mark) {
			n.truths[truth]++
			assert.NotEqual(t, imports.TruthOf(!isReached[mark]), truth, "%s of %s, with %v", mark, name, words)
		}
	}
}

func (n *tally) check(t *testing.T) {
	t.Helper()
	t.Logf("%d runs, and %d that the compiler refused; true, unknown and false branches: %v", n.files, n.refused, n.truths)
	assert.Greater(t, n.files, n.refused)
	assert.NotContains(t, n.truths, 0)
}

func TestRealConditionsAgainstThePreprocessor(t *testing.T) {
	all, random := compilers(t), rand.New(rand.NewPCG(1, 2))
	var n tally
	for i, name := range oracle.Sample(t, &Language, headersOfSystem(t), 60) {
		data, err := os.ReadFile(name)
		require.NoError(t, err)
		text, _ := Language.Decode(data)
		tests := strings.Join(branch.FindAllString(text, -1), "")
		var hidden []string
		for _, m := range call.FindAllStringSubmatch(tests, -1) {
			if !strings.HasPrefix(m[1], "__has_") {
				hidden = append(hidden, fmt.Sprintf("-D%s(...)=%d", m[1], random.IntN(2)))
			}
		}
		// Each file meets this machine's compiler as it is, and then two with random values for the macros that it tests.
		for round := 0; round < 3 && tests != ""; round++ {
			var flags []string
			for _, macro := range regexp.MustCompile(`\b_*[A-Z]\w*\b *\(?`).FindAllString(tests, -1) {
				if round > 0 && !strings.HasSuffix(macro, "(") && !strings.HasPrefix(macro, "__STDC") && random.IntN(3) > 0 {
					flags = append(flags, fmt.Sprintf(pick(random, "-U%s", "-D%s", "-D%s=0", "-D%s=201112L"), strings.TrimSpace(macro)))
				}
			}
			n.hold(t, all[(i+round)*min(round, 1)%len(all)], name, marked(text), flags, hidden)
		}
	}
	n.check(t)
}

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// operands are those of random conditions. H and I are macros that only the compiler knows.
var operands = strings.Fields(`0 1 2 63 64 0u 7U 010 0x7fffffffffffffff 0xFFFFFFFFFFFFFFFF 18446744073709551615u 0b11 1LL 'a' A B C H I F(1)
	defined(A) defined(C) defined(H) defined(_WIN32) __linux__ __APPLE__ __aarch64__ __x86_64__ _MSC_VER __has_include(<no>)`)

func randomCondition(random *rand.Rand, depth int) string {
	inner := func() string { return randomCondition(random, depth-1) }
	switch choice := random.IntN(8); {
	case depth == 0 || choice == 0:
		return pick(random, operands...)
	case choice == 1:
		return pick(random, "!", "- ", "~", "+ ") + inner()
	case choice == 2:
		return "(" + inner() + " ? " + inner() + " : " + inner() + ")"
	case choice == 3:
		return "(" + inner() + " " + pick(random, "/", "%") + " ((" + inner() + ") | 1))"
	case choice == 4:
		return "(" + inner() + ")"
	}
	return inner() + " " + pick(random, strings.Fields("&& && || || == != < > <= >= + - * & | ^ << >>")...) + " " + inner()
}

func TestRandomConditionsAgainstThePreprocessor(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var n tally
	for _, c := range compilers(t) {
		for range 4 {
			var text strings.Builder
			for range 2000 {
				fmt.Fprintf(&text, "#if %s\n#elif %s\n#else\n#endif\n", randomCondition(random, 4), randomCondition(random, 2))
			}
			values := []string{"0", "1", "5u", "-1", "(2)"}
			flags := []string{"-DA=" + pick(random, values...), "-DB=" + pick(random, values...), pick(random, "-UC", "-DC")}
			hidden := []string{"-DH=" + pick(random, values...), "-DF(x)=" + pick(random, values...)}
			n.hold(t, c, "random conditions", marked(text.String()), flags, hidden)
		}
	}
	n.check(t)
}

func TestPredefinedMacrosAgainstThePreprocessor(t *testing.T) {
	var text strings.Builder
	for _, f := range slices.Concat(systems, processors) {
		for macro := range strings.FieldsSeq(f.macros) {
			fmt.Fprintf(&text, "#ifdef %s\n#endif\n#if %[1]s == 1\n#endif\n#ifdef OTHER\n#endif\n", macro)
		}
	}
	var n tally
	for _, c := range compilers(t) {
		n.hold(t, c, "predefined macros", marked(text.String()), nil, nil)
	}
	n.check(t)
}
