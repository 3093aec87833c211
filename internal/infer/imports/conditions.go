package imports

// A Truth is what a condition comes to. Of two that must both hold, the larger is the result.
type Truth uint8

// The three values of a condition.
const (
	True Truth = iota
	Unknown
	False
)

// TruthOf returns True or False.
func TruthOf(holds bool) Truth {
	if holds {
		return True
	}
	return False
}

// Not leaves Unknown as it is.
func (t Truth) Not() Truth { return False - t }

// And is False if either is, whatever the other.
func (t Truth) And(other Truth) Truth { return max(t, other) }

// Or is True if either is, whatever the other.
func (t Truth) Or(other Truth) Truth { return min(t, other) }

func (t Truth) String() string { return [...]string{"true", "unknown", "false"}[t] }

// MaxNesting is how deep conditions are evaluated, both within one another and within their brackets.
const MaxNesting = 200

// A Condition is one of those on which a part of a file counts.
// A branch has its own, and the negation of each branch before it.
type Condition struct {
	// Test is the head of the branch as written, such as "#ifdef _WIN32".
	Test    string
	Negated bool
	// Depth is 1 at the top of the file.
	Depth int32
	// Outer is the number of the condition that must hold too, which is a lower one, or 0.
	Outer int32
}

// Branches are the conditions of a file.
type Branches struct {
	// Conditions are numbered from 1. Those around no import are left out.
	Conditions []Condition
	// Guard is the test of an include guard, or "". It is taken to hold, unless a target says otherwise.
	Guard string
	// Defined holds the names to which the file itself gives a meaning, so that no variant can tell theirs.
	Defined []string
}

// Found is what a scan finds in a file.
type Found struct {
	// Imports are in their order.
	Imports []Import
	Branches

	open []block
}

// A block is an if statement that the scanner is in.
type block struct {
	// conditions and imports are how many had been found before it.
	conditions, imports int
	// current is the number of the condition of the present branch.
	current int32
}

// Reset empties f, and keeps its memory.
func (f *Found) Reset() {
	*f = Found{f.Imports[:0], Branches{Conditions: f.Conditions[:0], Defined: f.Defined[:0]}, f.open[:0]}
}

// Add adds an import under the conditions that are open.
func (f *Found) Add(imp Import) {
	imp.Condition = f.current()
	f.Imports = append(f.Imports, imp)
}

// IsOpen reports whether the scanner is in any statement.
func (f *Found) IsOpen() bool { return len(f.open) > 0 }

func (f *Found) current() int32 {
	if !f.IsOpen() {
		return 0
	}
	return f.open[len(f.open)-1].current
}

// If opens a statement with its first branch.
func (f *Found) If(test string) {
	f.open = append(f.open, block{conditions: len(f.Conditions), imports: len(f.Imports), current: f.current()})
	f.require(Condition{Test: test})
}

// Else starts the next branch of the open statement, if there is one. The last branch has the test "".
func (f *Found) Else(test string) {
	if !f.IsOpen() {
		return
	}
	before := f.Conditions[f.current()-1]
	f.open[len(f.open)-1].current = before.Outer
	f.require(Condition{Test: before.Test, Negated: true})
	if test != "" {
		f.require(Condition{Test: test})
	}
}

// End closes the open statement, if there is one.
func (f *Found) End() {
	if !f.IsOpen() {
		return
	}
	closed := f.open[len(f.open)-1]
	f.open = f.open[:len(f.open)-1]
	if len(f.Imports) == closed.imports {
		f.Conditions = f.Conditions[:closed.conditions]
	}
}

// require adds a condition to the present branch.
func (f *Found) require(c Condition) {
	c.Outer, c.Depth = f.current(), int32(len(f.open))
	f.Conditions = append(f.Conditions, c)
	f.open[len(f.open)-1].current = int32(len(f.Conditions))
}
