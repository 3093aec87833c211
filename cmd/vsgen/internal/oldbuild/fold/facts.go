package fold

import (
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// A fact is one item that a layer has.
type fact struct {
	// keyword is one of those below, and key the attribute or the set.
	keyword, key, item string
}

// The keywords of facts. The last three are about the set of a generated file: that it is there, and its variables.
const (
	inSets    = "sets"
	inUses    = "uses"
	inDeps    = "deps"
	inAttrs   = "attrs"
	inMade    = "made"
	inDefined = "defined"
	inValues  = "values"
)

// The sets that a layer may have.
const (
	codeSet    = "c"
	textualSet = "textual_hdrs"
	dataSet    = "resources"
)

// handedOn is what a library gives all that link it.
type handedOn struct{ macros, includes, linkOptions []string }

// ofTesting matches the libraries that only tests need, though all users of a library may be such.
var ofTesting = regexp.MustCompile(`(?i)test|mock|check|catch|bench|unit`)

// facts returns those of each layer.
func (v *variant) facts(templates *templates, infers bool) map[*layer][]fact {
	users := map[*layer][]*layer{}
	for _, l := range v.layers {
		for library := range l.below {
			users[library] = append(users[library], l)
		}
	}
	all, given := map[*layer][]fact{}, map[*layer]handedOn{}
	for _, l := range v.layers {
		var inherited handedOn
		for library := range l.below {
			inherited.macros = append(inherited.macros, given[library].macros...)
			inherited.includes = append(inherited.includes, given[library].includes...)
			inherited.linkOptions = append(inherited.linkOptions, given[library].linkOptions...)
		}
		given[l] = l.handOn(users[l], inherited, v.tree.Package == "")
		all[l] = slices.Concat(v.fileFacts(l, templates), l.edgeFacts(infers), v.flagFacts(l, given[l], inherited))
	}
	return all
}

// handOn returns the flags of a layer that all its users have too.
func (l *layer) handOn(users []*layer, inherited handedOn, isRoot bool) handedOn {
	macros, includes := [][]string{l.flags.Macros}, [][]string{l.flags.Includes}
	var linkOptions [][]string
	for _, user := range users {
		if len(user.sources) > 0 {
			macros, includes = append(macros, user.flags.Macros), append(includes, user.flags.Includes)
		}
		if !user.isLibrary() {
			linkOptions = append(linkOptions, user.linkOptions)
		}
	}
	var given handedOn
	if len(users) > 0 {
		isFixed := func(macro string) bool { return !strings.Contains(macro, oldbuild.Root) }
		given.macros = strs.Without(strs.Where(common(macros), isFixed), inherited.macros)
	}
	// Bazel sorts includes, and refuses the workspace's root there.
	given.includes = strs.Where(strs.Without(common(includes), inherited.includes), func(dir string) bool {
		isContested := l.contested[dir] || slices.ContainsFunc(users, func(user *layer) bool { return user.contested[dir] })
		return !isContested && (dir != "" || !isRoot)
	})
	given.linkOptions = l.linkOptions
	if !l.isLinked && len(l.sources) > 0 {
		given.linkOptions = strs.Where(common(linkOptions), func(option string) bool {
			return option == "-pthread" || strings.HasPrefix(option, "-l") && !ofTesting.MatchString(option)
		})
	}
	given.linkOptions = strs.Without(given.linkOptions, inherited.linkOptions)
	return given
}

func factsOf(keyword, key string, items []string) []fact {
	facts := make([]fact, len(items))
	for i, item := range items {
		facts[i] = fact{keyword, key, item}
	}
	return facts
}

func (v *variant) fileFacts(l *layer, templates *templates) []fact {
	facts := factsOf(inSets, dataSet, l.data)
	for i, file := range slices.Concat(l.sources, l.prebuilt, l.held) {
		isTextual := i >= len(l.sources)+len(l.prebuilt) && !isHeader(file)
		switch {
		case isGenerated(file):
			facts = append(facts, templates.factsOf(v, l, file)...)
		case isTextual:
			facts = append(facts, fact{inSets, textualSet, file})
		default:
			facts = append(facts, fact{inSets, codeSet, file})
		}
	}
	return facts
}

// edgeFacts names the links that neither an include gives, nor another link.
func (l *layer) edgeFacts(infers bool) []fact {
	reached := map[*layer]bool{}
	for _, linked := range l.links {
		maps.Copy(reached, linked.below)
	}
	// A slot depends on all the layers of its role, so a layer with nothing else in it needs no edge.
	isIdle := len(l.sources) == len(l.mains())
	var uses []string
	for _, linked := range l.links {
		if !reached[linked] && !isIdle && (!infers || !l.includes[linked]) {
			uses = append(uses, linked.name)
		}
	}
	return append(factsOf(inUses, "", uses), factsOf(inDeps, "", l.labels)...)
}

func (v *variant) flagFacts(l *layer, given, inherited handedOn) []fact {
	written := func(macro string) string { return oldbuild.Quoted(oldbuild.SeenFrom(l.start, macro)) }
	local := strs.Without(l.flags.Macros, slices.Concat(given.macros, inherited.macros))
	var private, ordered []string
	for _, dir := range strs.Without(l.flags.Includes, slices.Concat(given.includes, inherited.includes)) {
		if l.contested[dir] {
			ordered = append(ordered, "-I"+v.inFlag(dir))
		} else {
			private = append(private, "-I"+v.inFlag(dir))
		}
	}
	if ordered != nil { // as one item, which keeps them in order
		private = append(private, strings.Join(ordered, " "))
	}
	if forced := strs.Each(l.flags.Forced, func(file string) string { return "-include " + v.inFlag(file) }); len(forced) > 0 {
		private = append(private, strings.Join(forced, " "))
	}
	facts := slices.Concat(
		factsOf(inAttrs, "includes", strs.Each(given.includes, relpath.Display)),
		factsOf(inAttrs, "defines", strs.Each(given.macros, written)),
		factsOf(inAttrs, "local_defines", strs.Each(local, written)),
		factsOf(inAttrs, "copts", append(private, l.flags.Options...)),
		factsOf(inAttrs, "conlyopts", l.cOptions),
		factsOf(inAttrs, "cxxopts", l.cxxOptions),
		factsOf(inAttrs, "linkopts", given.linkOptions))
	if !l.isWhole && len(l.sources) > 0 {
		facts = append(facts, fact{inAttrs, "alwayslink", ""})
	}
	return facts
}

// inFlag returns a path as the compiler needs it, which starts at the workspace's root.
func (v *variant) inFlag(name string) string {
	word := oldbuild.Quoted(relpath.Display(path.Join(v.tree.Package, name)))
	if isGenerated(name) {
		return "$(GENDIR)/" + word
	}
	return word
}
