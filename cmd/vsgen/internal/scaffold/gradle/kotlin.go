package gradle

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/spell"
)

// A kotlinGroup is one of Kotlin's default hierarchy that has targets of its own.
type kotlinGroup struct {
	// path leads from common to it. targets are its leaves, the usual ones first.
	path, targets string
	usual         int
}

var kotlinHierarchy = []kotlinGroup{
	{"common", "jvm android wasmWasi", 0},
	{"common web", "js wasmJs", 2},
	{"common native androidNative", "androidNativeArm64 androidNativeArm32 androidNativeX64 androidNativeX86", 1},
	{"common native apple ios", "iosArm64 iosSimulatorArm64 iosX64", 2},
	{"common native apple macos", "macosArm64 macosX64", 1},
	{"common native apple tvos", "tvosArm64 tvosSimulatorArm64 tvosX64", 2},
	{"common native apple watchos", "watchosArm64 watchosSimulatorArm64 watchosArm32 watchosDeviceArm64 watchosX64", 2},
	{"common native linux", "linuxX64 linuxArm64", 1},
	{"common native mingw", "mingwX64", 1},
}

var (
	// standsFor says which group's targets to assume for one that has only groups below it.
	standsFor = map[string]string{"native": "linux", "apple": "ios"}
	// androidTestNames are those that the unit tests of the target android have had.
	androidTestNames = []string{"androidUnitTest", "androidHostTest"}
)

func kotlinTarget(name string) (v draft.Variant, ok bool) {
	for _, group := range kotlinHierarchy {
		if slices.Contains(strings.Fields(group.targets), name) {
			return draft.Variant{Name: name, Traits: strings.Fields(group.path)}, true
		}
	}
	return draft.Variant{}, false
}

// declaredTargets returns those that the script calls for, under the names that it gives them.
func (p *gradleProject) declaredTargets() map[string]draft.Variant {
	targets, hasLogic := map[string]draft.Variant{}, false
	var visit func(b block, isSure bool)
	visit = func(b block, isSure bool) {
		for _, s := range b {
			for i, t := range s.head {
				rest := append(slices.Clone(s.head[i+1:]), token{}, token{})
				v, isTarget := kotlinTarget(strings.NewReplacer("androidTarget", "android", "androidLibrary", "android").Replace(t.text))
				if isCalled := rest[0].is("(") || i == len(s.head)-1 && s.hasBlock; isTarget && t.isWord() && isCalled {
					if rest[1].isString && tree.ValidName.MatchString(rest[1].text) {
						v.Name = rest[1].text
					}
					targets[v.Name], hasLogic = v, hasLogic || !isSure
				}
			}
			if s.isBranch() || s.endsIn("targets") {
				visit(s.body, isSure && !s.isBranch())
			}
		}
	}
	visit(p.script.within("kotlin"), true)
	if hasLogic {
		p.doubtLogic("kotlin")
	}
	return targets
}

// groupOf returns the word of a source set such as iosMain or slowTest, or "".
func groupOf(name string) string {
	for _, layer := range []string{"Main", "Test"} {
		if word, isSourceSet := strings.CutSuffix(name, layer); isSourceSet && tree.ValidName.MatchString(word) {
			return word
		}
	}
	return ""
}

// declaredGroups returns, for each source set that the script joins to others, the words of those.
func (p *gradleProject) declaredGroups() map[string][]string {
	above := map[string][]string{}
	var visit func(b block, owner string)
	visit = func(b block, owner string) {
		for _, s := range b {
			subject, isAbove := "", false
			for _, t := range s.head {
				switch word := groupOf(t.text); {
				case t.is("dependsOn"):
					isAbove = true
				case word != "" && isAbove:
					above[cmp.Or(subject, owner)] = append(above[cmp.Or(subject, owner)], word)
				case word != "" && subject == "":
					subject = word
				}
			}
			visit(s.body, cmp.Or(subject, owner))
		}
	}
	visit(p.script.within("kotlin"), "")
	for _, template := range []string{"applyDefaultHierarchyTemplate", "applyHierarchyTemplate"} {
		addTemplate(p.script.within("kotlin").within(template), "", above)
	}
	return above
}

// addTemplate adds the groups of a template for the hierarchy, as in group("web") { withJs() }.
func addTemplate(b block, group string, above map[string][]string) {
	for _, s := range b {
		inner := group
		for i, t := range s.head {
			member := ""
			if name, isMember := strings.CutPrefix(t.text, "with"); isMember && name != "" && t.isWord() {
				member = strings.ToLower(name[:1]) + name[1:]
				member = cmp.Or(map[string]string{"androidTarget": "android", "wasm": "wasmJs"}[member], member)
			} else if t.isString && i > 1 && s.head[i-2].is("group") && tree.ValidName.MatchString(t.text) {
				member, inner = t.text, t.text
			}
			if member != "" && group != "" {
				above[member] = append(above[member], group)
			}
		}
		addTemplate(s.body, inner, above)
	}
}

// spelledAs returns a word in the letter case of its directory, which Gradle finds on macOS all the same.
func spelledAs(word string, ofDirs []string) string {
	if i := slices.IndexFunc(ofDirs, func(other string) bool { return strings.EqualFold(word, other) }); i >= 0 && !slices.Contains(ofDirs, word) {
		return ofDirs[i]
	}
	return word
}

// withGroups returns v with the traits that the script puts above its own, from general to specific.
func withGroups(v draft.Variant, above map[string][]string) draft.Variant {
	var traits []string
	seen := map[string]bool{}
	var visit func(word string)
	visit = func(word string) {
		if !seen[word] {
			seen[word] = true
			for _, group := range above[word] {
				visit(group)
			}
			traits = append(traits, word)
		}
	}
	for _, word := range append(slices.Clip(v.Traits), v.Name) {
		visit(word)
	}
	v.Traits = strs.Without(traits, []string{v.Name})
	return v
}

// addTargetsFor adds those that the directories of some words call for, and returns the words that mean nothing.
func (p *gradleProject) addTargetsFor(words []string, targets map[string]draft.Variant) (unknown []string) {
	for _, word := range words {
		if v, ok := kotlinTarget(word); ok {
			targets[word] = v
		}
	}
	isServed := func(word string) bool {
		serves := func(v draft.Variant) bool { return v.Name == word || slices.Contains(v.Traits, word) }
		return slices.ContainsFunc(slices.Collect(maps.Values(targets)), serves)
	}
	// The groups with only groups below them come last, since those may serve them.
	var assumed []string
	ofGroups := strs.Where(words, func(word string) bool { return standsFor[word] != "" })
	for _, word := range append(strs.Without(words, []string{"apple", "native"}), ofGroups...) {
		i := slices.IndexFunc(kotlinHierarchy, func(g kotlinGroup) bool { return strings.HasSuffix(g.path, " "+cmp.Or(standsFor[word], word)) })
		switch {
		case isServed(word) || word == "common":
		case i < 0:
			unknown = append(unknown, word)
		default:
			for _, name := range strings.Fields(kotlinHierarchy[i].targets)[:kotlinHierarchy[i].usual] {
				targets[name], _ = kotlinTarget(name)
				assumed = append(assumed, name)
			}
		}
	}
	if len(assumed) > 0 {
		p.Caveat("The build script does not name the targets of every source set, so these were assumed: %s.", spell.List(assumed))
	}
	return unknown
}

func (p *gradleProject) writeMultiplatform() {
	p.About = "Kotlin Multiplatform"
	mains := strs.Where(p.sourceSets, func(name string) bool { return strings.HasSuffix(name, "Main") && name != "Main" })
	tests := strs.Where(p.sourceSets, func(name string) bool { return strings.HasSuffix(name, "Test") })
	targets, above := p.declaredTargets(), p.declaredGroups()
	words := strs.Each(mains, func(name string) string { return strings.TrimSuffix(name, "Main") })
	unknown := p.addTargetsFor(words, targets)
	for name, v := range targets {
		v = withGroups(v, above)
		v.Traits = strs.Each(v.Traits, func(trait string) string { return spelledAs(trait, words) })
		targets[name], unknown = v, strs.Without(unknown, v.Traits)
	}
	// A group that no target is in would not be compiled by Gradle either.
	unknown = strs.Where(unknown, func(word string) bool { return above[word] == nil })
	if len(unknown) > 0 {
		p.Caveat("Kotlin's default hierarchy has no %s. "+
			"Add each to the traits of the variants that share it, or make it a variant.", spell.List(unknown))
	}
	if len(targets) == 0 {
		targets["default"] = draft.Variant{Name: "default", Traits: []string{"common"}}
	}
	ofAndroid := strs.Where(androidTestNames, func(name string) bool { return slices.Contains(tests, name) && targets["android"].Name != "" })
	var variants []draft.Variant
	for _, name := range slices.Sorted(maps.Keys(targets)) {
		v := targets[name]
		hasTests := slices.ContainsFunc(append(slices.Clip(v.Traits), name), func(word string) bool { return slices.Contains(tests, word+"Test") })
		usual := draft.UsualVariant(name, hasTests || name == "android" && len(ofAndroid) > 0)
		usual.Traits = v.Traits
		variants = append(variants, usual)
	}
	p.Declare("A variant for each target. Its traits are the groups above it, whose source sets it shares.", variants...)
	ofAll := p.setsOf(slices.Concat(mains, tests), "src/{trait}{Layer}")
	p.Say(filegroupComment, star.Call("variant_sources.defaults", star.Keyword("uses", star.Texts([]string{draft.MainLayer})), draft.Sets(ofAll...)))
	for _, name := range ofAndroid {
		p.Add(
			star.Call("variant_sources.unit", star.Text("android"), star.Text(draft.TestLayer), draft.Sets(p.setsOf([]string{name}, "src/"+name)...)),
		)
	}
}
