package starlark_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const orderPreamble = `
Leaf = model.type("Leaf", props = {"log": prop.list(prop.string())})
Node = model.type("Node", extends = Leaf, props = {"leaf": Leaf, "to": prop.ref(Leaf)})
model.extend(Node, next = prop.ref(Node))
def sets(**values):
    return lambda e: e.configure(**values)
def copies(name):
    return lambda e, log: e.log.append("%s%s" % (name, sorted(log)))
def reads(path):
    variant_sources.when_finalized(lambda _: model.get(path))
model.each(Leaf, validate = lambda e: print(e.path, sorted(e.log)))
`

// A randomModel is statements that may come in any order.
type randomModel struct {
	*rand.Rand
	statements []string
	// refs has the final value of each reference, by its path.
	refs map[string]string
	// marks has, for each element, the rules that must have run on it.
	marks map[string][]string
	// late says that a reference is set after defaults, which may be too late for a rule.
	late bool
}

const orderNodes = 5

func (m *randomModel) pick(choices ...string) string { return choices[m.IntN(len(choices))] }
func (m *randomModel) node() string                  { return fmt.Sprint("n", m.IntN(orderNodes)) }

func (m *randomModel) add(format string, args ...any) {
	m.statements = append(m.statements, fmt.Sprintf(format, args...))
}

func (m *randomModel) addNode(name string) {
	keywords := ""
	for _, ref := range [][2]string{{"next", m.node()}, {"to", m.pick(name, m.node(), m.node()) + m.pick("", ".leaf")}} {
		setting := fmt.Sprintf("%s = model.ref(%q)", ref[0], ref[1])
		switch choice := m.IntN(12); {
		case choice == 0:
			continue
		case choice == 1:
			m.add("model.rule(%q, %s = sets(%s))", name, m.pick("configure", "finalize"), setting)
			keywords += m.pick("", fmt.Sprintf(", %s = model.ref(%q)", ref[0], m.node()))
			m.late = true
		case choice < 7:
			m.add("model.rule(%q, defaults = sets(%s))", name, setting)
		default:
			keywords += ", " + setting
		}
		m.refs[name+"."+ref[0]] = ref[1]
	}
	m.add("model.element(%q, Node%s)", name, keywords)
	m.add("reads(%q)", name+m.pick("", ".leaf"))
}

// path returns a random one, and the element that it leads to in the end, if any.
func (m *randomModel) path() (path, target string) {
	path = m.node()
	target = path
	steps := slices.Repeat([]string{"next"}, m.IntN(3))
	if m.IntN(2) == 0 {
		steps = append(steps, "to")
	}
	for _, step := range steps {
		path, target = path+"."+step, m.refs[target+"."+step]
	}
	return path + "?", target
}

func (m *randomModel) addRule(name string) {
	path, target := m.path()
	rule := fmt.Sprintf("model.rule(%q, %s = sets(log = [%q]))", path, m.pick("configure", "finalize"), name)
	switch m.IntN(6) {
	case 0:
		m.add("model.rule(%q, rules = lambda _: %s)", m.node(), rule)
	case 1:
		// Only a later node is read, so that reads alone make no cycle.
		reader := m.IntN(orderNodes - 1)
		m.add("model.rule('n%d', inputs = ['n%d.log'], finalize = copies(%q))", reader, reader+1+m.IntN(orderNodes-1-reader), name)
		return
	default:
		m.add("%s", rule)
	}
	m.marks[target] = append(m.marks[target], name)
}

// shuffle reorders the statements. Two rules of one phase of one element run in
// the order written, and one that sets a reference late may be in time only if it
// runs first. So those keep their order.
func (m *randomModel) shuffle() {
	isFixed := func(statement string) bool {
		return m.late && (strings.Contains(statement, "configure = ") || strings.Contains(statement, "finalize = "))
	}
	fixed := slices.DeleteFunc(slices.Clone(m.statements), func(statement string) bool { return !isFixed(statement) })
	m.Shuffle(len(m.statements), func(i, j int) { m.statements[i], m.statements[j] = m.statements[j], m.statements[i] })
	for i, statement := range m.statements {
		if isFixed(statement) {
			m.statements[i], fixed = fixed[0], fixed[1:]
		}
	}
}

// outcome returns what ran on each element in another order, or "error".
func (m *randomModel) outcome() (source, result string) {
	m.shuffle()
	source = orderPreamble + strings.Join(m.statements, "\n")
	found := evaluate(source, nil).Diagnostics
	if found.Err() != nil {
		return source + "\n" + found.Error(), "error"
	}
	var lines []string
	for _, d := range found {
		lines = append(lines, d.Message+"\n")
	}
	slices.Sort(lines)
	return source, strings.Join(lines, "")
}

func TestWhetherARuleAppliesDoesNotDependOnOrder(t *testing.T) {
	for seed := range uint64(*orderModels) {
		m := &randomModel{Rand: rand.New(rand.NewPCG(seed, 0)), refs: map[string]string{}, marks: map[string][]string{}}
		for i := range orderNodes {
			m.addNode(fmt.Sprint("n", i))
		}
		for i := range 6 {
			m.addRule(fmt.Sprint("r", i))
		}
		first, want := m.outcome()
		require.True(t, want != "error" || m.late, "references that are set by defaults are in time:\n%s", first)
		for range 5 {
			source, got := m.outcome()
			require.Equal(t, want, got, "%s\n\nagainst:\n%s", first, source)
		}
		for target, rules := range m.marks {
			for _, rule := range rules {
				if want != "error" && target != "" {
					assert.Regexp(t, `(?m)^`+regexp.QuoteMeta(target)+` .*[\[ ]"`+rule+`"`, want, first)
				}
			}
		}
	}
}

var orderModels = flag.Int("models", 300, "how many random models to shuffle")
