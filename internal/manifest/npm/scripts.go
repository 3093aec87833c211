package npm

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"
)

// A Step is one command of a script.
type Step struct {
	// Text is as it is written. Words are those from its program on.
	Text  string
	Words []string
}

// Program returns the name of what the step runs.
func (s Step) Program() string {
	if len(s.Words) == 0 {
		return ""
	}
	return path.Base(s.Words[0])
}

var assignment = regexp.MustCompile(`^\w+=`)

// split cuts a script at each && and ; that is not in quotes. One with any other logic is a single step.
func split(script string) (steps []Step) {
	whole := []Step{{Text: script, Words: strings.Fields(script)}}
	for rest := []rune(script); strings.TrimSpace(string(rest)) != ""; {
		parser := shellwords.NewParser()
		words, err := parser.Parse(string(rest))
		end, next := parser.Position, parser.Position+1
		switch {
		case err != nil:
			return whole
		case end < 0:
			end, next = len(rest), len(rest)
		case strings.HasPrefix(string(rest[end:]), "&&"):
			next++
		case rest[end] != ';': // a pipe, a redirection or "||", which stays with all that follows it
			end, next = len(rest), len(rest)
		}
		for len(words) > 0 && (assignment.MatchString(words[0]) || slices.Contains([]string{"cross-env", "env"}, words[0])) {
			words = words[1:]
		}
		steps, rest = append(steps, Step{strings.TrimSpace(string(rest[:end])), words}), rest[next:]
	}
	return steps
}

const quietly = `(?: --silent| -s)?`

var (
	// runsScript matches a call of another script, and runsProgram what merely finds a program.
	runsScript = regexp.MustCompile(`(^|\s)(?:(?:npm|pnpm|yarn|bun)` + quietly + `(?: run(?:-script)?)?` + quietly + `|nr|node --run) ([\w:.@/-]+)` +
		quietly + `(?: --)?(\s.*|$)`)
	runsProgram = regexp.MustCompile(`(^|\s)(?:npx(?: --no-install| --no)?|(?:npm|pnpm|yarn) exec(?: --)?|pnpm|yarn) ([a-z@][\w@/.-]*)(\s|$)`)
	runsSeveral = []string{"npm-run-all", "npm-run-all2", "run-p", "run-s"}
)

// Steps returns the commands that a script comes to, with those that npm runs before and after it.
func (p *Package) Steps(script string) []Step { return p.steps(script, "", nil) }

func (p *Package) steps(script, arguments string, within []string) (steps []Step) {
	const deepest = 8
	if p.Scripts[script] == "" || slices.Contains(within, script) || len(within) > deepest {
		return nil
	}
	within = append(slices.Clip(within), script)
	for _, step := range split(p.Scripts[script] + arguments) {
		steps = append(steps, p.expand(step, within)...)
	}
	return slices.Concat(p.steps("pre"+script, "", within), steps, p.steps("post"+script, "", within))
}

// expand puts the commands of the scripts that a step runs in its place.
func (p *Package) expand(step Step, within []string) (steps []Step) {
	if slices.Contains(runsSeveral, step.Program()) {
		for _, pattern := range step.Words[1:] {
			for _, name := range slices.Sorted(maps.Keys(p.Scripts)) {
				pattern = strings.ReplaceAll(strings.ReplaceAll(pattern, "**", "*"), ":", "/")
				if isMatch, _ := path.Match(pattern, strings.ReplaceAll(name, ":", "/")); isMatch { // a bad pattern matches nothing
					steps = append(steps, p.steps(name, "", within)...)
				}
			}
		}
		return steps
	}
	if last := len(step.Words) - 1; step.Program() == "pnpm" && len(step.Words[last]) > 2 && step.Words[last][0] == '/' {
		pattern, err := regexp.Compile(strings.Trim(step.Words[last], "/"))
		for _, name := range slices.Sorted(maps.Keys(p.Scripts)) {
			if err == nil && pattern.MatchString(name) {
				steps = append(steps, p.steps(name, "", within)...)
			}
		}
		return steps
	}
	at := runsScript.FindStringSubmatchIndex(step.Text)
	if IsFanOut(step) {
		return []Step{step}
	} else if at == nil || p.Scripts[step.Text[at[4]:at[5]]] == "" {
		return split(runsProgram.ReplaceAllString(step.Text, "$1$2$3"))
	}
	before := step.Text[:at[3]] // such as variables, or a program that measures coverage
	for _, inner := range p.steps(step.Text[at[4]:at[5]], step.Text[at[6]:at[7]], within) {
		if before != "" && assignment.MatchString(inner.Text) {
			inner.Text = "env " + inner.Text
		}
		steps = append(steps, Step{before + inner.Text, inner.Words})
	}
	return steps
}

// IsFanOut reports whether a step only runs the scripts of a workspace's members.
func IsFanOut(s Step) bool {
	switch s.Program() {
	case "lage", "lerna", "moon", "nx", "rush", "turbo", "wireit":
		return true
	case "bun", "npm", "pnpm", "yarn":
		return slices.ContainsFunc(s.Words, func(word string) bool {
			flag, _, _ := strings.Cut(word, "=")
			return slices.Contains(strings.Fields("-r --recursive -F --filter -C -w --workspace -ws --workspaces workspace workspaces"), flag)
		})
	}
	return false
}
