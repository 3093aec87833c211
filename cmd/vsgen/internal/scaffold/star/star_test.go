package star

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALongCallBreaksOnlyItsLastArgument(t *testing.T) {
	long := strings.Repeat("x", width/2)
	assert.Equal(t, `f("a", b = ["c"])`, Call("f", Text("a"), Keyword("b", Texts([]string{"c"}))).Format(""))
	assert.Equal(t, "f(\"a\", b = [\n    \""+long+"\",\n    \""+long+"\",\n])", Call("f", Text("a"), Keyword("b", Texts([]string{long, long}))).Format(""))
}
