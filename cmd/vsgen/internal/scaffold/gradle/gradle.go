// Package gradle writes the model of an Android or Kotlin Multiplatform project, from its build script.
package gradle

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/spell"
)

var (
	// Scripts are the names that a build script may have.
	Scripts = []string{"build.gradle", "build.gradle.kts"}
	// gradleKinds are the directories of a source set, and whether a file of one replaces its namesake of another.
	gradleKinds = []gradleKind{
		{"java", false}, {"kotlin", false}, {"aidl", false}, {"proto", false}, {"cpp", false}, {"jniLibs", true},
		{"res", true}, {"assets", true}, {"resources", true}, {"composeResources", true},
	}
	// androidTests are the layers of tests, and usualFlavours tell Android when nothing else does.
	androidTests  = []string{"test", "androidTest"}
	buildTypes    = []string{"debug", "release"}
	usualFlavours = []string{"demo", "free", "full", "paid", "prod", "mock"}
	// otherSourceSets only look like those of a flavour's tests.
	otherSourceSets = []string{"testFixtures", "testShared"}
)

type gradleKind struct {
	name     string
	overlays bool
}

// layerOf returns the layer of an Android source set, or "" if Gradle's variants do not have it.
func layerOf(sourceSet string) string {
	for _, layer := range androidTests {
		rest, hasPrefix := strings.CutPrefix(sourceSet, layer)
		endsWord := rest == "" || rest == capital(rest)
		if hasPrefix && endsWord && !slices.Contains(otherSourceSets, sourceSet) {
			return layer
		}
	}
	if tree.TestDirName.MatchString(sourceSet) || sourceSet == "jmh" {
		return ""
	}
	return draft.MainLayer
}

const filegroupComment = "Each compile unit is a filegroup. For Bazel's rules, see the recipes in vsgen's manual."

// A gradleProject is one module.
type gradleProject struct {
	*draft.Draft
	script block
	// sourceSets are the directories of src that hold more than loose files.
	sourceSets []string
}

// Write fills a draft, unless the tree has no Gradle project.
func Write(d *draft.Draft) {
	p := &gradleProject{Draft: d, script: gradleScript(d.Tree)}
	p.sourceSets = strs.Where(tree.Children("src", d.Files), func(name string) bool {
		hasKind := slices.ContainsFunc(gradleKinds, func(kind gradleKind) bool { return d.HasDir("src/" + name + "/" + kind.name) })
		return tree.ValidName.MatchString(name) && (hasKind || d.Has("src/"+name+"/AndroidManifest.xml"))
	})
	isAndroid := func(name string) bool {
		return slices.Contains(buildTypes, name) || slices.Contains(usualFlavours, name) || d.Has("src/"+name+"/AndroidManifest.xml")
	}
	switch {
	case slices.ContainsFunc(p.sourceSets, func(name string) bool { return strings.HasSuffix(name, "Main") }):
		p.writeMultiplatform()
	case slices.Contains(p.sourceSets, "main") && (slices.ContainsFunc(p.sourceSets, isAndroid) || p.script.within("android") != nil):
		p.writeAndroid()
	default:
		return
	}
	d.Caveat("The units are filegroups. docs/recipes.md in vsgen's source shows how to give them Bazel's rules.")
}

// declaredFlavours returns those of the script, by dimension and in the order of those.
func (p *gradleProject) declaredFlavours() [][]string {
	isValue := func(t token) bool { return t.isString || t.isWord() }
	var order, names []string
	p.script.each(func(s statement) {
		for _, t := range s.head {
			if s.has("flavorDimensions", "setFlavorDimensions") && isValue(t) {
				order = append(order, t.text)
			}
		}
	})
	dimensions := map[string]string{}
	p.membersOf("productFlavors", func(name string, body block) {
		names = once.Each(append(names, name))
		for _, s := range body {
			at := slices.IndexFunc(s.head, func(t token) bool { return t.is("dimension", "setDimension") })
			if i := slices.IndexFunc(s.head[at+1:], isValue); at >= 0 && i >= 0 {
				dimensions[name] = s.head[at+1+i].text
			}
		}
	})
	if len(names) > len(dimensions) { // which Gradle allows only if there is just one
		return [][]string{names}
	}
	var all [][]string
	for _, dimension := range once.Each(append(order, strs.Each(names, func(name string) string { return dimensions[name] })...)) {
		if flavours := strs.Where(names, func(name string) bool { return dimensions[name] == dimension }); len(flavours) > 0 {
			all = append(all, flavours)
		}
	}
	return all
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// flavourOf returns what is left of a source set's name without its layer and its build type, or "".
func flavourOf(name string, types []string) string {
	for _, layer := range androidTests {
		if rest, ok := strings.CutPrefix(name, layer); ok && (rest == "" || rest == capital(rest)) {
			name = strings.ToLower(rest[:min(1, len(rest))]) + rest[min(1, len(rest)):]
		}
	}
	for _, buildType := range types {
		if name == buildType {
			return ""
		}
		name = strings.TrimSuffix(name, capital(buildType))
	}
	return name
}

func (p *gradleProject) writeAndroid() {
	p.About = "Android"
	types := slices.Clone(buildTypes)
	p.membersOf("buildTypes", func(name string, _ block) { types = append(types, name) })
	types = once.Each(types)
	dimensions := p.declaredFlavours()
	p.script.each(func(s statement) {
		if s.has("variantFilter", "beforeVariants") {
			p.Caveat("The build script may turn some variants off, in code that init cannot run. Name those in the matrix's skip.")
		}
	})
	p.Caveats = once.Each(p.Caveats)
	ofLayer := func(layer string) []string {
		return strs.Where(p.sourceSets, func(name string) bool { return layerOf(name) == layer })
	}
	named := strs.Without(
		strs.Distinct(strs.Without(p.sourceSets, ofLayer("")), func(name string) string { return flavourOf(name, types) }),
		[]string{"", "main"},
	)
	if len(dimensions) == 0 && len(named) > 0 {
		dimensions = [][]string{named}
		p.Caveat("The build script lists no flavours, so the directories %s were taken for those of one dimension. "+
			"Add any that has no directory.", spell.List(named))
	}
	v := draft.UsualVariant("", false)
	v.Tests = strs.Where(androidTests, func(layer string) bool { return len(ofLayer(layer)) > 0 })
	var matrix []star.Expr
	for _, values := range append(dimensions, types) {
		matrix = append(matrix, star.Texts(values))
	}
	p.DeclareNames(v)
	p.Say("A variant for each flavour and build type, named as Gradle does. Those words are its traits.",
		star.Call("variants.matrix", star.List(matrix...), star.Keyword("roles", v.Roles())))

	p.Say(filegroupComment, draft.Layer(draft.MainLayer, draft.Sets(p.setsOf(ofLayer(draft.MainLayer), "src/main", "src/{trait}")...)))
	for _, name := range v.Tests {
		p.Add(
			draft.Layer(
				name,
				star.Keyword("uses", star.Texts([]string{draft.MainLayer})),
				draft.Sets(p.setsOf(ofLayer(name), "src/"+name, "src/"+name+"{Trait}")...),
			),
		)
	}
}

// setsOf returns a set for each kind of file that some source sets have. The directories stand for those.
func (p *gradleProject) setsOf(sourceSets []string, dirs ...string) []draft.Set {
	var all []draft.Set
	if len(dirs) == 2 && len(sourceSets) == 1 && "src/"+sourceSets[0] == dirs[0] {
		dirs = dirs[:1]
	}
	for _, kind := range gradleKinds {
		actual := draft.Set{Dirs: strs.Each(sourceSets, func(name string) string { return "src/" + name + "/" + kind.name })}
		if len(actual.Relative(p.Files)) > 0 {
			hasSeveral := len(dirs) > 1 || strings.Contains(dirs[0], cc.Trait)
			s := draft.Set{Name: kind.name, Exclude: p.Leaving(actual, nil).Exclude, Overlay: kind.overlays && hasSeveral}
			s.Dirs = strs.Each(dirs, func(dir string) string { return dir + "/" + kind.name })
			all = append(all, s)
		}
	}
	if slices.ContainsFunc(sourceSets, func(name string) bool { return p.Has("src/" + name + "/AndroidManifest.xml") }) {
		all = append(all, draft.Set{Name: "manifest", Dirs: dirs, Include: []string{"*Manifest.xml"}})
	}
	return all
}
