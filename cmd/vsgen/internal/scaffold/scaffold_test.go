package scaffold

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCoverTakesTheUsualPatternsOnlyWhereTheyFit(t *testing.T) {
	for _, c := range []struct{ paths, others, want string }{
		{"a_test.c d/b_test.c", "a.c", "**/*_test.c"},
		{"a_test.c", "d/b_test.c", "a_test.c"},
		{"d/a.c d/b.c d/c.c e/a.c", "e/b.c", "d/*.c e/a.c"},
		{"odd:name.c", "", "odd*name.c"},
	} {
		assert.Equal(t, strings.Fields(c.want), cover(strings.Fields(c.paths), strings.Fields(c.others), []string{"**/*_test.c"}), c.paths)
	}
}

func TestModulesWithOneNameInCommonAreNoRivals(t *testing.T) {
	files := strings.Fields("src/gl/draw.c src/vk/draw.c src/net/util.c src/net/a.c src/net/b.c src/io/util.c src/io/c.c src/io/d.c")
	assert.Equal(t, []string{"gl", "vk"}, rivals("src", files, true))
	assert.Equal(t, []string{"gl", "io", "net", "vk"}, rivals("src", files, false))
}

func TestWhichNamesMarkASystem(t *testing.T) {
	for file, want := range map[string]string{
		"src/io_win.c": "**/*_{trait}.c", "io.posix.cc": "**/*.{trait}.cc", "linux.c": "**/{trait}.c", "darwin-clock.c": "**/{trait}-*.c",
		"mac.c": "", "win_size.c": "", "darwinism.c": "",
	} {
		m, _ := markByName(file)
		assert.Equal(t, want, m.pattern, file)
	}
}

func TestALongCallBreaksOnlyItsLastArgument(t *testing.T) {
	long := strings.Repeat("x", width/2)
	assert.Equal(t, `f("a", b = ["c"])`, call("f", text("a"), keyword("b", texts([]string{"c"}))).format(""))
	assert.Equal(t, "f(\"a\", b = [\n    \""+long+"\",\n    \""+long+"\",\n])", call("f", text("a"), keyword("b", texts([]string{long, long}))).format(""))
}

func TestWhatDefinesMain(t *testing.T) {
	for source, want := range map[string]bool{
		"int main(void) {":                      true,
		"PURE int\nmain(void)\n{":               true,
		`extern "C" int main() {`:               true,
		"__attribute__((used)) int main() {":    true,
		"[[nodiscard]] auto main() -> int {":    true,
		"int CDECL _tmain(int UNUSED(argc)) {":  true,
		"int main(argc, argv) int argc; {":      true,
		"extern int main(int argc, char **v) ;": false,
		" * int main(void) {":                   false,
		"// int main(void) {":                   false,
		"int domain(void) {":                    false,
	} {
		assert.Equal(t, want, cMain.MatchString(source), source)
	}
}
