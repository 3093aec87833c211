package oldbuild

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// Flags are how a file is compiled. Of flags that undo each other, only the last is kept, so that their order does not matter.
type Flags struct {
	// Macros are NAME or NAME=VALUE, sorted.
	Macros []string
	// Includes are the directories of the include path, in order.
	Includes []string
	// Forced are the files that are included before the source.
	Forced []string
	// Options are the other flags, with the language standard. One with an argument has a space before that.
	Options []string
}

// Standard returns the value of -std, or "-ansi", or "".
func (f *Flags) Standard() (standard string) {
	for _, option := range f.Options {
		if value, isStandard := strings.CutPrefix(option, "-std="); isStandard || option == "-ansi" {
			standard = value
		}
	}
	return standard
}

// IsCXX reports whether Bazel takes a file for C++.
func IsCXX(file string) bool {
	return slices.Contains([]string{".C", ".c++", ".cc", ".cpp", ".cxx"}, path.Ext(file))
}

// IsSource reports whether Bazel compiles a file with its C compiler.
func IsSource(file string) bool {
	return IsCXX(file) || slices.Contains([]string{".S", ".c", ".s"}, path.Ext(file))
}

// Split returns the words of a command, as a shell would take them.
func Split(command string) ([]string, error) {
	parser := shellwords.NewParser()
	var words []string
	for {
		some, err := parser.Parse(command)
		words = append(words, some...)
		if err != nil || parser.Position < 0 {
			return words, err
		}
		command = string([]rune(command)[parser.Position+1:]) // past an operator, such as that of "cd x && cc"
	}
}

// Quoted returns a word as an attribute must have it, if Bazel expands variables there and then splits it as a shell does.
func Quoted(word string) string {
	if bare := strings.NewReplacer("{", "", "}", "").Replace(word); word != "" && (bare == "" || spell.ShellWord(bare) == bare) {
		return word // Bazel, unlike a shell, expands no braces
	}
	return strings.ReplaceAll(spell.ShellWord(word), "$", "$$")
}

var (
	includeFlags = []string{"-I", "-isystem", "-iquote", "-idirafter"}
	// withArgument may have theirs in the next word.
	withArgument = slices.Concat(includeFlags, strings.Fields(
		"-D -U -include -imacros -isysroot --sysroot -o -MF -MT -MQ -x -arch -target -Xclang -Xassembler -Xpreprocessor -mllvm --param"))
	// bazelsOwn are for what Bazel does by itself.
	bazelsOwn = regexp.MustCompile(`^(-c|-o|-M[MDPFTQ]*|-fPI[CE]|-fpi[ce]|-pipe|-Winvalid-pch|-fdiagnostics-color.*|-fcolor-diagnostics)$`)
	// rivals matches the flags of which only the last counts. Its group is what they have in common.
	rivals = regexp.MustCompile(`^(?:(-O).*|(-std)=.*|(-fvisibility)=.*|(-[fWm])(?:no-)?([^=]*))$`)
	// namesMachine matches a flag that holds an absolute path.
	namesMachine = regexp.MustCompile(`(^-[BFL]?|[=, ])/|` + Root)
)

// ParseFlags reads a compiler's arguments. place gives the path for one in a flag. Flags with other paths are returned apart.
func ParseFlags(words []string, place func(path string) string, inText func(text string) string) (f *Flags, lost []string) {
	f = &Flags{}
	macros := map[string]string{}
	var late []string // directories that are searched after those of -I
	for i := 0; i < len(words); i++ {
		flag, argument := cutFlag(words[i])
		if argument == "" && slices.Contains(withArgument, flag) && i+1 < len(words) {
			i++
			argument = words[i]
		}
		name, _, _ := strings.Cut(argument, "=")
		switch {
		case flag == "-ansi":
			f.Options = append(slices.DeleteFunc(f.Options, func(option string) bool { return strings.HasPrefix(option, "-std=") }), flag)
		case flag == "-D":
			macros[name] = inText(argument)
		case flag == "-U" && name == "NDEBUG":
			delete(macros, name)
		case flag == "-U":
			delete(macros, name)
			f.Options = append(f.Options, flag+name)
		case flag == "-I" || flag == "-iquote":
			f.Includes = append(f.Includes, place(argument))
		case slices.Contains(includeFlags, flag):
			late = append(late, place(argument))
		case flag == "-include" || flag == "-imacros":
			f.Forced = append(f.Forced, place(argument))
		case bazelsOwn.MatchString(flag) || !strings.HasPrefix(flag, "-"):
		case namesMachine.MatchString(inText(flag + " " + argument)):
			lost = append(lost, strings.TrimSpace(flag+" "+argument))
		case argument != "":
			f.Options = append(f.Options, Quoted(flag)+" "+Quoted(argument))
		default:
			f.Options = append(f.Options, Quoted(flag))
		}
	}
	f.Macros, f.Includes = slices.Sorted(maps.Values(macros)), once.Each(append(f.Includes, late...))
	f.Options = slices.DeleteFunc(lastOfRivals(f.Options), func(option string) bool {
		return strings.HasPrefix(option, "-U") && macros[option[len("-U"):]] != ""
	})
	return f, lost
}

// cutFlag parts a flag from an argument that is joined to it.
func cutFlag(word string) (flag, argument string) {
	for _, flag := range append([]string{"-D", "-U"}, includeFlags...) {
		if argument, isJoined := strings.CutPrefix(word, flag); isJoined {
			return flag, argument
		}
	}
	return word, ""
}

func lastOfRivals(options []string) []string {
	keys, last := make([]string, len(options)), map[string]int{}
	for i, option := range options {
		keys[i] = option
		if match := rivals.FindStringSubmatch(option); match != nil {
			keys[i] = strings.Join(match[1:], "")
		}
		last[keys[i]] = i
	}
	var kept []string
	for i, option := range options {
		if last[keys[i]] == i {
			kept = append(kept, option)
		}
	}
	return kept
}

// ReadFlags is ParseFlags for a compiler that runs in a directory. It loses whatever names a place on this machine.
func (b *Build) ReadFlags(words []string, places *Places, dir string) *Flags {
	f, lost := ParseFlags(words, func(name string) string { return places.From(dir, name) }, places.InText)
	for _, flag := range lost {
		b.Lose("These flags name a path of this machine, and are left out: %s.", "%s", flag)
	}
	return f
}
