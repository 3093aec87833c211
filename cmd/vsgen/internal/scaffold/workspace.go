package scaffold

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/gradle"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/npm"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/plain"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/python"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// A workspace is a way of listing several projects at their root.
type workspace struct {
	// members returns the directories of those, and any patterns that they are listed by.
	members   func(tree.Tree) (dirs, patterns []string)
	manifests []string
	// writers are tried in turn for each member. Only the first is for the root.
	writers []func(*draft.Draft)
}

var workspaces = []workspace{
	{gradle.Members, gradle.Scripts, []func(*draft.Draft){gradle.Write, plain.Write}},
	{python.Members, []string{"pyproject.toml"}, []func(*draft.Draft){python.Write}},
	{npm.Members, []string{"package.json"}, []func(*draft.Draft){npm.Write}},
}

// ConventionFile holds the models of the members.
const ConventionFile = "convention.star"

// A convention is the model that some members share.
type convention struct {
	*draft.Draft
	function string
	members  []string
}

// guess writes each member's model by itself, and then one function for all that have the same.
func (w workspace) guess(t tree.Tree, members, patterns []string) draft.Guess {
	root := &draft.Draft{Tree: t.Less(members)}
	root.IsMember = true
	w.writers[0](root)
	conventions, idle := w.conventionsOf(t, members, root)
	root.Subpackages, root.About = t.Subpackages, "a workspace of "+spell.Count(len(members), "member")
	if idle != nil {
		root.Caveat("These members have no code that init knows, and are no packages: %s.", spell.List(idle))
	}
	var loads, functions, names []string
	var calls []star.Expr
	root.Members = map[string]string{}
	for i, c := range slices.Backward(conventions) {
		body := c.Body()
		loads, names = append(loads, c.Loads()...), append(names, c.function)
		functions = slices.Insert(functions, 0, "def "+c.function+"():\n"+lineStart.ReplaceAllString(body, "    $1"))
		args := []star.Expr{star.Words(strs.Each(c.members, draft.AsPattern)), star.Word(c.function)}
		// The usual one comes last, and takes new members too.
		wanted, others := strs.Each(strs.Without(patterns, negated(patterns)), path.Clean), slices.Concat(idle, excluded(patterns))
		if i == 0 && takeJust(wanted, members, others, t, w.manifests) {
			args = []star.Expr{star.Words(wanted), args[1], star.Keyword("holding", star.Texts(w.manifests))}
			if len(others) > 0 {
				args = append(args, star.Keyword("exclude", star.Words(others)))
			}
		}
		calls = append(calls, star.Call("vsgen.packages", args...))
		for _, member := range c.members {
			root.Members[member] = strings.Join(c.Loads(), "") + body
		}
	}
	guess := root.Finish()
	own := ""
	if len(root.Paragraphs) > 0 {
		own = "\n" + root.Body()
	}
	declarations := &draft.Draft{}
	declarations.Say(
		"Each member is a package, whose model is a function in "+ConventionFile+". One that gets a VARIANTS.star has that instead.",
		calls...)
	load := star.Call("load", star.TextsOf(append([]string{":" + ConventionFile}, strs.Sorted(names)...))...).Format("") + "\n"
	guess.Members[""] = guess.Source
	guess.Source = draft.Head + "\n" + strings.Join(root.Loads(), "") + load + "\n" + declarations.Body() + own
	parts := []string{`"""The models of the members of this workspace."""` + "\n", strings.Join(strs.Sorted(loads), "")}
	guess.Extra = map[string]string{ConventionFile: strings.Join(strs.Without(append(parts, functions...), []string{""}), "\n")}
	return guess
}

var lineStart = regexp.MustCompile(`(?m)^(.)`)

// conventionsOf returns the most usual first, and the members that have none. It tells the root of their caveats.
func (w workspace) conventionsOf(t tree.Tree, members []string, root *draft.Draft) (all []*convention, idle []string) {
	byBody, doubters := map[string]*convention{}, map[string][]string{}
	var caveats []string
	for _, member := range members {
		d := &draft.Draft{Tree: t.Member(member).Less(strs.Without(tree.Below(member, members), []string{""}))}
		for i := 0; i < len(w.writers) && d.Paragraphs == nil; i++ {
			w.writers[i](d)
		}
		if d.Paragraphs == nil {
			idle = append(idle, member)
			continue
		}
		if byBody[d.Body()] == nil {
			byBody[d.Body()] = &convention{Draft: d}
			all = append(all, byBody[d.Body()])
		}
		byBody[d.Body()].members = append(byBody[d.Body()].members, member)
		for _, caveat := range d.Caveats {
			caveats, doubters[caveat] = append(caveats, caveat), append(doubters[caveat], member)
		}
		root.Next = cmp.Or(root.Next, d.Next)
	}
	for _, caveat := range once.Each(caveats) {
		root.Caveat("In %s: %s", spell.List(doubters[caveat]), caveat)
	}
	slices.SortStableFunc(all, func(a, b *convention) int { return len(b.members) - len(a.members) })
	isTaken := map[string]bool{}
	for i, c := range all {
		c.function = identifier(c.About + " member")
		for _, other := range []string{"like " + path.Base(c.members[0]), fmt.Sprint("member ", i+1)} {
			if isTaken[c.function] {
				c.function = identifier(other)
			}
		}
		isTaken[c.function] = true
	}
	return all, idle
}

var notInIdentifier = regexp.MustCompile(`\W+`)

func identifier(words string) string {
	return notInIdentifier.ReplaceAllString(strings.ToLower(words), "_")
}

func negated(patterns []string) []string {
	return strs.Where(patterns, func(pattern string) bool { return strings.HasPrefix(pattern, "!") })
}

func excluded(patterns []string) []string {
	return strs.Each(negated(patterns), func(pattern string) string { return path.Clean(pattern[1:]) })
}

// takeJust reports whether vsgen would take the same directories by some patterns as the workspace's own tool does.
func takeJust(patterns, members, others []string, t tree.Tree, manifests []string) bool {
	var taken []string
	for _, file := range t.Files {
		dir, name := relpath.Split(file)
		matches := func(pattern string) bool { return glob.Matches(pattern, dir) }
		if slices.Contains(manifests, name) && slices.ContainsFunc(patterns, matches) && !slices.ContainsFunc(others, matches) {
			taken = append(taken, dir)
		}
	}
	isPlain := !strings.ContainsAny(strings.Join(slices.Concat(patterns, others), ""), "{}[]?") && !slices.Contains(patterns, ".")
	return isPlain && len(patterns) > 0 && slices.Equal(strs.Sorted(taken), strs.Without(members, others))
}
