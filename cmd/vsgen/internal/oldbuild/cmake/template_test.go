package cmake

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/internal/testenv"
)

var (
	someLines = []string{
		"#cmakedefine %s", "#cmakedefine %s @B@", `#  cmakedefine	%s "${C}" /* é */`, "#cmakedefine01 %s", " # cmakedefine01 %s", "#cmakedefine %[1]s @%[1]s@",
		"#define X @%s@", "x = ${%s}, @B@.@C@;", "@%s@", "me@%s.org $ {A} @@ \\n \\${A} & ;", "#cmakedefined %s", "%s\r", "",
	}
	someValues = []string{"1", "ON", "0", "off", "n", "x-NOTFOUND", "00", "a b", `"q" \ &`, "@B@ ${A}", "a;b", "two\nlines", "", "é"}
)

// configured returns what the rule's script makes of a template.
func configured(t *testing.T, template string, atOnly bool, values map[string]string) string {
	t.Helper()
	args := []string{"-f", testenv.Repo("rules/private/configure_file.awk"), map[bool]string{false: "0", true: "1"}[atOnly]}
	for name, value := range values {
		args = append(args, name, value)
	}
	cmd := exec.Command(testenv.Tool(t, "awk", "install awk"), args...)
	cmd.Stdin, cmd.Env = strings.NewReader(template), []string{"LC_ALL=C"}
	output, err := cmd.Output()
	require.NoError(t, err)
	return string(output)
}

// TestAgainstCMake requires the same file from the rule as from CMake, both with the true values and with those that solve finds.
func TestAgainstCMake(t *testing.T) {
	const cases = 300
	w, random := testenv.NewWorkspace(t, ""), rand.New(rand.NewPCG(1, 2))
	pick := func(all ...string) string { return all[random.IntN(len(all))] }
	var script strings.Builder
	values := make([]map[string]string, cases)
	for i := range cases {
		template := pick("", "", "\uFEFF")
		for range 1 + random.IntN(5) {
			line, _, _ := strings.Cut(fmt.Sprintf(pick(someLines...), pick("A", "B", "UNSET")), "%!")
			template += line + "\n"
		}
		w.Write(fmt.Sprint(i, ".in"), strings.TrimSuffix(template, pick("", "\n")))
		values[i] = map[string]string{"A": pick(someValues...), "B": pick(someValues...), "C": pick(someValues...)}
		for _, name := range slices.Sorted(maps.Keys(values[i])) {
			fmt.Fprintf(&script, "set(%s [=[%s]=])\n", name, values[i][name])
		}
		fmt.Fprintf(&script, "configure_file(%d.in %[1]d.out %s)\n", i, []string{"", "@ONLY"}[i%2])
	}
	w.Write("all.cmake", "cmake_minimum_required(VERSION 3.17)\n"+script.String())
	w.Run(testenv.Tool(t, "cmake", "install CMake"), "-P", "all.cmake")

	solved := 0
	for i := range cases {
		template := w.Read(fmt.Sprint(i, ".in"))
		made := &oldbuild.Generated{Text: w.Read(fmt.Sprint(i, ".out")), AtOnly: i%2 == 1}
		require.Equal(t, made.Text, configured(t, template, made.AtOnly, values[i]), "%q with %q", template, values[i])
		if solve(made, template, func(text string) string { return text }) {
			for _, name := range made.Defined {
				made.Values[name] = "1"
			}
			require.Equal(t, made.Text, configured(t, template, made.AtOnly, made.Values), "%q with %q", template, made.Values)
			solved++
		}
	}
	assert.Greater(t, solved, cases*9/10)
}
