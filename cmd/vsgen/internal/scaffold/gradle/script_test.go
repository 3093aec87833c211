package gradle

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var scripts = map[string]string{
	`a { } /* b { } */ c { x '/*' } // d { }` + "\n" + `e { y "*/ }" }`:      "a c e",
	`create("a") { s = "${f("}")}" }; val b by creating` + "\nregister('c')": "a b c",
	"all { }\n'a' { }\nx = \"\"\"\nb { }\n\"\"\"":                            "a",
	`if (p.has("ci")) { a { } } else { b { } }`:                              "a b, by logic",
	`listOf("a").forEach { create(it) }; create("x$y")`:                      ", by logic",
}

func membersIn(script string) string {
	all, _ := parse(tokenize(script), 0)
	var names []string
	if all.members(func(name string, _ block) { names = append(names, name) }) {
		return strings.Join(names, " ") + ", by logic"
	}
	return strings.Join(names, " ")
}

func TestWhatAContainerDeclares(t *testing.T) {
	for script, want := range scripts {
		assert.Equal(t, want, membersIn(script), script)
	}
}

func FuzzScript(f *testing.F) {
	for script := range scripts {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		assert.Equal(t, membersIn(script), membersIn("/* a { */ // b {\n"+script))
	})
}
