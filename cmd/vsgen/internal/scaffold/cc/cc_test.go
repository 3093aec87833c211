package cc

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWhichNamesMarkASystem(t *testing.T) {
	for file, want := range map[string]string{
		"src/io_win.c": "**/*_{trait}.c", "io.posix.cc": "**/*.{trait}.cc", "linux.c": "**/{trait}.c", "darwin-clock.c": "**/{trait}-*.c",
		"mac.c": "", "win_size.c": "", "darwinism.c": "",
	} {
		m, _ := markByName(file)
		assert.Equal(t, want, m.pattern, file)
	}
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
