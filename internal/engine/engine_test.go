package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A sheet is a small program for the engine. A cell holds words: a number, the name of another
// cell, or "?" and a name, which ends the cell if that one is even. Its value is their sum, modulo 4.
type sheet struct {
	cells map[string]string
	keep  func(cell string) Keep

	mu      sync.Mutex
	ran     []string
	readers map[string][]*Node
}

type sum struct {
	cell  string
	value int
}

func newSheet(cells map[string]string) *sheet {
	return &sheet{cells: cells, keep: func(string) Keep { return Keep{} }, readers: map[string][]*Node{}}
}

func (s *sheet) stamp(_ uint8, cell string) uint64 {
	if strings.Contains(s.cells[cell], "99") {
		return Unreliable
	}
	stamp := uint64(1)
	for _, b := range []byte(s.cells[cell]) {
		stamp = stamp*131 + uint64(b)
	}
	return stamp
}

func (s *sheet) add(cell string, other func(string) int) (total int) {
	for word := range strings.FieldsSeq(s.cells[cell]) {
		name, isCondition := strings.CutPrefix(word, "?")
		switch n, err := strconv.Atoi(word); {
		case word == "panic":
			panic("as told")
		case err == nil:
			total += n
		case !isCondition:
			total += other(name)
		case other(name)%2 == 0:
			return total % 4
		}
	}
	return total % 4
}

func (s *sheet) fromScratch(cell string) int { return s.add(cell, s.fromScratch) }

func (s *sheet) inFiles(home string) *Engine {
	return New(Config{Home: home, Project: "p"})
}

func (s *sheet) watching(home string) *Engine {
	return New(Config{Home: home, Project: "p", Watch: func(n *Node, input Input) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.readers[input.Name] = append(s.readers[input.Name], n)
	}})
}

// begin starts a run, and returns its query.
func (s *sheet) begin(e *Engine, version uint64) (q Query[sum]) {
	s.ran = nil
	q = Define(e, "sum", func(ctx *Context, cell string) sum {
		s.mu.Lock()
		s.ran = append(s.ran, cell)
		s.mu.Unlock()
		ctx.Read(Input{Name: cell, Stamp: s.stamp(0, cell)})
		return sum{cell, s.add(cell, func(other string) int { return q.Get(ctx, other).value })}
	}).Keeping(func(v sum) Keep { return s.keep(v.cell) })
	e.Begin(version, s.stamp)
	return q
}

// run asks a new engine for some cells, and returns those that it had to compute.
func (s *sheet) run(home string, version uint64, askedForAll bool, cells ...string) string {
	e := s.inFiles(home)
	s.begin(e, version).GetAll(e.Root(), cells)
	e.Save(askedForAll)
	return strings.Join(slices.Sorted(slices.Values(s.ran)), " ")
}

func TestAChangeStopsWhereAValueComesOutTheSame(t *testing.T) {
	s, home := newSheet(map[string]string{"top": "mid apart", "mid": "?gate base", "gate": "1", "base": "1", "apart": "2"}), t.TempDir()
	for _, step := range []struct{ what, cell, text, want string }{
		{"the first run", "unread", "1", "apart base gate mid top"},
		{"what nobody reads", "unread", "2", ""},
		{"the same value", "base", "5", "base"},
		{"another value", "base", "2", "base mid top"},
		{"a value that is not passed on", "gate", "3", "gate mid"},
		{"a shorter way", "gate", "2", "gate mid top"},
		{"what is no longer read", "base", "panic", ""},
		{"an unreliable input", "apart", "99 3", "apart"},
		{"which never verifies", "unread", "3", "apart"},
	} {
		s.cells[step.cell] = step.text
		assert.Equal(t, step.want, s.run(home, 1, false, "top"), step.what)
	}
}

func TestHowLongAValueIsKept(t *testing.T) {
	for _, c := range []struct {
		keep              Keep
		again, afterEqual string
	}{
		{Keep{}, "", "base"},
		{Keep{InMemory: true}, "", "base top"},
		{Keep{Size: 1}, "", "base"},
		{Keep{Volatile: true}, "base", "base"},
	} {
		s, home := newSheet(map[string]string{"top": "base", "base": "1"}), t.TempDir()
		s.keep = func(cell string) Keep { return map[string]Keep{"base": c.keep}[cell] }
		s.run(home, 1, false, "top")
		assert.Equal(t, c.again, s.run(home, 1, false, "top"), c.keep)
		s.cells["base"] = "5"
		assert.Equal(t, c.afterEqual, s.run(home, 1, false, "top"), c.keep)
	}
}

func TestALargeValueThatIsPushedOutIsDecodedOrComputedAgain(t *testing.T) {
	for inMemory, want := range map[bool]string{true: "a b c d a", false: "a b c d"} {
		s, e := newSheet(map[string]string{"a": "3"}), New(Config{})
		s.keep = func(string) Keep { return Keep{InMemory: inMemory, Size: 2 * mostRecent} }
		q := s.begin(e, 0)
		for _, cell := range []string{"a", "b", "c", "a", "d", "b", "a"} {
			assert.Equal(t, s.fromScratch(cell), q.Get(e.Root(), cell).value)
		}
		assert.Equal(t, want, strings.Join(s.ran, " "))
	}
}

func TestAPanicReachesAllThatDependOnItInEveryRun(t *testing.T) {
	s, home := newSheet(map[string]string{"top": "bad", "bad": "panic", "apart": "1"}), t.TempDir()
	for range 2 {
		e := s.inFiles(home)
		q := s.begin(e, 1)
		func() {
			defer func() {
				fault, _ := recover().(*Panic)
				assert.ErrorContains(t, fault, `as told, in the query sum("bad")`)
			}()
			q.Get(e.Root(), "top")
		}()
		assert.Equal(t, 1, q.Get(e.Root(), "apart").value)
		e.Save(true)
	}
}

func TestACycleIsNoDeadlock(t *testing.T) {
	for range 100 {
		s, e := newSheet(map[string]string{"a": "b", "b": "c", "c": "a"}), New(Config{})
		q := s.begin(e, 0)
		var running sync.WaitGroup
		for cell := range s.cells {
			running.Go(func() { assert.Panics(t, func() { q.Get(e.Root(), cell) }) })
		}
		running.Wait()
	}
}

func TestASpecifiedValueRestsOnWhatItsMakerRead(t *testing.T) {
	s, home := newSheet(map[string]string{"a": "1"}), t.TempDir()
	for _, step := range []struct {
		text     string
		byMaker  bool
		computed []string
	}{{"1", true, nil}, {"1", false, nil}, {"2", false, []string{"a"}}} {
		s.cells["a"] = step.text
		e := s.inFiles(home)
		var q Query[sum]
		maker := Define(e, "maker", func(ctx *Context, cell string) bool {
			ctx.Read(Input{Name: cell, Stamp: s.stamp(0, cell)})
			q.Specify(ctx, cell, sum{cell, s.fromScratch(cell)})
			return true
		})
		q = s.begin(e, 1)
		if step.byMaker {
			maker.Get(e.Root(), "a")
		}
		assert.Equal(t, s.fromScratch("a"), q.Get(e.Root(), "a").value)
		assert.Equal(t, step.computed, s.ran)
		e.Save(false)
	}
}

const randomCells, large = 12, mostRecent / 2

// randomCell names only later cells, so there is no cycle.
func randomCell(random *rand.Rand, i int) string {
	var words []string
	for range random.IntN(4) {
		later := fmt.Sprint("c", i+1+random.IntN(randomCells-i))
		words = append(words, []string{later, later, "?" + later, strconv.Itoa(random.IntN(8)), "99"}[random.IntN(5)])
	}
	return strings.Join(words, " ")
}

// Each history has an engine that watches, and a new one for each run. They share their files.
func TestTheEngineAgreesWithComputingFromScratch(t *testing.T) {
	for seed := range uint64(40) {
		random, home := rand.New(rand.NewPCG(seed, 0)), t.TempDir()
		s, keeps := newSheet(map[string]string{}), map[string]Keep{}
		s.keep = func(cell string) Keep { return keeps[cell] }
		for i := range randomCells {
			s.cells[fmt.Sprint("c", i)] = randomCell(random, i)
			keeps[fmt.Sprint("c", i)] = []Keep{{}, {}, {InMemory: true}, {Size: large}, {InMemory: true, Size: large}, {Volatile: true}}[random.IntN(6)]
		}
		watching := s.watching(home)
		for step := range 15 {
			i := random.IntN(randomCells)
			s.cells[fmt.Sprint("c", i)] = randomCell(random, i)
			watching.Invalidate(s.readers[fmt.Sprint("c", i)])
			for _, e := range []*Engine{watching, s.inFiles(home)} {
				q := s.begin(e, 1)
				asked := []string{"c0", fmt.Sprint("c", random.IntN(randomCells)), fmt.Sprint("c", random.IntN(randomCells))}[random.IntN(2):]
				for i, got := range q.GetAll(e.Root(), asked) {
					require.Equal(t, s.fromScratch(asked[i]), got.value, "seed %d, step %d, %s in %q", seed, step, asked[i], s.cells)
				}
				if random.IntN(2) == 0 {
					e.Save(random.IntN(3) == 0)
				}
			}
		}
	}
}
