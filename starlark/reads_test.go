package starlark_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/model/diag"
)

var plugins = flag.Int("plugins", 500, "how many random plugins to check for stale reads")

// Each read prints the way from its subject to what it reads, and the value. At the end, each is made again.
const readsPreamble = `
Leaf = model.type("Leaf", props = {"text": prop.string(), "list": prop.list(prop.string()), "dict": prop.dict(prop.string())})
Part = model.type("Part", extends = Leaf, props = {"a": Leaf, "b": Leaf})
Special = model.type("Special", extends = Part, props = {"c": Leaf})
Top = model.type("Top", extends = Leaf, props = {"a": Part, "b": %s, "parts": prop.map(Part), "peer": prop.ref(Leaf)})
def read(subject, e, how):
    if e != None and not (e.path + ".").startswith(subject.path + "."):
        print("%%s|%%s|%%s" %% (e.path, how, READS[how](e)))
def parts(e):
    return getattr(e, "parts", {})
READS = {
    "text": lambda e: e.text, "list": lambda e: list(e.list), "dict": lambda e: dict(e.dict), "key": lambda e: e.dict.get("k"),
    "parts": lambda e: list(parts(e)), "part": lambda e: parts(e).get("p"), "peer": lambda e: getattr(e, "peer", None),
    "all": lambda e: model.all(Special),
}
def again(e):
    for how, fn in READS.items():
        print("final %%s|%%s|%%s" %% (e.path, how, fn(e)))
model.each(Leaf, validate = again)
`

type randomPlugin struct{ *rand.Rand }

func (p randomPlugin) pick(choices ...string) string { return choices[p.IntN(len(choices))] }

// other returns an expression for an element, or None, in a rule whose subject is s.
func (p randomPlugin) other() string {
	return p.pick("s.owner", "s.owner", "s.owner and s.owner.a", "s.owner and s.owner.b", "s.owner and s.owner.owner",
		`s.owner and parts(s.owner).get("p")`, `getattr(s, "peer", None)`, `model.get("t1.a")`)
}

func (p randomPlugin) write(isTop bool) string {
	word := p.pick("x", "y")
	if isTop && p.IntN(2) == 0 {
		part := p.pick("p", "q")
		return p.pick(
			fmt.Sprintf(`%q in s.parts or s.parts.create(%[1]q, %s, text = %q)`, part, p.pick("Part", "Special"), word),
			fmt.Sprintf(`s.parts.pop(%q, None)`, part),
			fmt.Sprintf(`s.parts.update(%s = model.ref("t1.a"))`, part),
			fmt.Sprintf(`s.configure(peer = model.ref(%q))`, p.pick("t1", "t1.b", ".a")),
			`s.configure(a = {"text": "z", "b": {"list": ["z"]}})`)
	}
	return fmt.Sprintf(p.pick(`s.configure(text = %q)`, `s.list.append(%q)`, `s.dict.update(k = %q)`, `s.dict.update(l = %q)`), word)
}

func (p randomPlugin) rule() string {
	how := p.pick("text", "list", "dict", "key", "parts", "part", "peer", "text", "list", "key", "all")
	phase := p.pick("defaults", "configure", "finalize", "finalize")
	subject := p.pick(`rule("t0"`, `rule("t1"`, `each(Top`, `each(Part`, `each(Special`, `rule("t0.a"`, `rule("t0.b"`, `rule("t0.a.b"`, `rule("t0.peer?"`)
	isTop := slices.Contains([]string{`rule("t0"`, `rule("t1"`, `each(Top`}, subject)
	switch p.IntN(7) {
	case 0:
		input := p.pick("t0.a", "t0.b", "t0.a.a", "t1", "t1.a.b", "t0.peer?")
		return fmt.Sprintf("model.%s, inputs = [%q], %s = lambda s, e: read(s, e, %q))", subject, input, phase, how)
	case 1:
		owner, property := p.pick("t0", "t0.a", "t1"), p.pick("text", "list", "dict")
		return fmt.Sprintf(`model.%s, inputs = ["%s.%s"], %s = lambda s, v: (%[2]q + ".").startswith(s.path + ".") or print("%[2]s|%[3]s|%%s" %% v))`,
			subject, owner, property, phase)
	case 2, 3:
		return fmt.Sprintf("model.%s, %s = lambda s: read(s, %s, %q))", subject, p.pick(phase, phase, phase, "rules"), p.other(), how)
	}
	return fmt.Sprintf("model.%s, %s = lambda s: %s)", subject, phase, p.write(isTop))
}

func (p randomPlugin) source() string {
	lines := []string{
		fmt.Sprintf(readsPreamble, p.pick("Leaf", "Part", "Special")),
		`model.element("t0", Top, parts = ` + p.pick(`[]`, `["p"]`, `["p", "q"]`) + `, peer = ` + p.pick("None", `model.ref("t1")`) + ")",
		`model.element("t1", Top, text = "x", parts = ` + p.pick(`[]`, `["p"]`) + ")",
	}
	for range 2 + p.IntN(5) {
		lines = append(lines, p.rule())
	}
	return strings.Join(lines, "\n")
}

func TestWhatARuleHasReadOfAnotherElementStaysTrue(t *testing.T) {
	t.Parallel()
	held, refused := 0, 0
	for seed := range uint64(*plugins) {
		source := randomPlugin{rand.New(rand.NewPCG(seed, 0))}.source()
		found := evaluate(source, nil).Diagnostics
		if err := found.Err(); err != nil {
			if strings.Contains(err.Error(), "has already read") || strings.Contains(err.Error(), "has already listed") {
				refused++
				require.Regexp(t, `the \w+ phase of .* cannot \w+ .*: the \w+ phase of .* has already`, err.Error(), source)
			}
			continue
		}
		final := map[string]string{}
		var reads []string
		for _, d := range found {
			if read, isFinal := strings.CutPrefix(d.Message, "final "); isFinal {
				final[read[:strings.LastIndex(read, "|")]] = read
			} else if d.Severity == diag.Printed {
				reads = append(reads, read)
			}
		}
		for _, read := range reads {
			if want, stillExists := final[read[:strings.LastIndex(read, "|")]]; stillExists {
				require.Equal(t, want, read, "seed %d:%s", seed, source)
				held++
			}
		}
	}
	t.Logf("%d reads held, and %d plugins were refused for a write after a read", held, refused)
	assert.Greater(t, held, *plugins/4)
	assert.Greater(t, refused, *plugins/50)
}
