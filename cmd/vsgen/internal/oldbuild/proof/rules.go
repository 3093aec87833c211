package proof

import (
	"path"
	"slices"
	"strings"

	"github.com/bazelbuild/buildtools/build"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// A Variant is what the rules of one compile.
type Variant struct {
	name, pkg string
	rules     map[string]*build.Rule
	// files are the sources, in the order of the build file.
	files     []string
	compilers map[string][]*compiler
	// starts are the directories in which its tests start.
	starts []string
	held   map[*build.Rule]map[string]bool
}

// A compiler is how one rule compiles one language.
type compiler struct {
	*oldbuild.Flags
	variant *Variant
	// rules has its own first, and then all below it.
	rules []*build.Rule
	// ordered are the directories that copts put on the include path. Bazel's releases differ in where the others go.
	ordered []string
}

// Variants reads the build file of a model.
func Variants(pkg *model.Package, text []byte) (map[string]*Variant, error) {
	file, err := build.ParseBuild("BUILD", text)
	if err != nil {
		return nil, err
	}
	rules, variants, own := byName(file), map[string]*Variant{}, map[string][]*build.Rule{}
	for _, name := range pkg.View().Variants() {
		variants[name] = newVariant(name, pkg.Path(), rules)
	}
	for _, t := range pkg.Targets() {
		if name := variantOf(t); name != "" && rules[t.Name] != nil {
			own[name] = append(own[name], rules[t.Name])
		}
	}
	for name, v := range variants {
		v.read(own[name], settingsOf(pkg, name))
	}
	return variants, nil
}

func byName(file *build.File) map[string]*build.Rule {
	rules := map[string]*build.Rule{}
	for _, rule := range file.Rules("") {
		rules[rule.Name()] = rule
	}
	return rules
}

func newVariant(name, pkg string, rules map[string]*build.Rule) *Variant {
	return &Variant{name: name, pkg: pkg, rules: rules, compilers: map[string][]*compiler{}, held: map[*build.Rule]map[string]bool{}}
}

func variantOf(t *model.Target) string {
	if t.Owner() == nil || t.Owner().Property("variant") == nil {
		return ""
	}
	name, _ := t.Owner().Peek(t.Owner().Property("variant")).(value.String)
	return string(name)
}

// settingsOf returns the flags that a variant's configuration gives.
func settingsOf(pkg *model.Package, variant string) (words []string) {
	configuration := pkg.Configuration(variant)
	if configuration == nil {
		return nil
	}
	if mode, _ := configuration.Peek(configuration.Property("compilation_mode")).(value.String); mode == "opt" {
		words = append(words, "-DNDEBUG")
	}
	flags, _ := configuration.Peek(configuration.Property("copt")).(value.List)
	return append(words, flags.Texts()...)
}

func (v *Variant) read(rules []*build.Rule, settings []string) {
	v.starts = []string{""}
	for _, rule := range rules {
		if dir := rule.AttrString("working_dir"); !slices.Contains(v.starts, dir) {
			v.starts = append(v.starts, dir)
		}
		if !strings.HasPrefix(rule.Kind(), "cc_") {
			continue
		}
		compilers := map[bool]*compiler{}
		for _, file := range strs.Where(v.filesIn(rule, "srcs"), oldbuild.IsSource) {
			isCXX := oldbuild.IsCXX(file)
			if compilers[isCXX] == nil {
				compilers[isCXX] = v.compilerOf(rule, isCXX, settings)
			}
			if v.compilers[file] == nil {
				v.files = append(v.files, file)
			}
			v.compilers[file] = append(v.compilers[file], compilers[isCXX])
		}
	}
}

// named returns the rules in some attributes of one.
func (v *Variant) named(rule *build.Rule, attrs ...string) (rules []*build.Rule) {
	for _, attr := range attrs {
		for _, text := range rule.AttrStrings(attr) {
			if other := v.rules[strings.TrimPrefix(text, ":")]; other != nil && strings.HasPrefix(text, ":") {
				rules = append(rules, other)
			}
		}
	}
	return rules
}

// closure returns a rule, and all that some attributes lead to.
func (v *Variant) closure(rule *build.Rule, attrs ...string) []*build.Rule {
	all, seen := []*build.Rule{rule}, map[*build.Rule]bool{rule: true}
	for i := 0; i < len(all); i++ { // the loop adds to all
		for _, next := range v.named(all[i], attrs...) {
			if !seen[next] {
				all, seen[next] = append(all, next), true
			}
		}
	}
	return all
}

// inBuild returns a path of the package as an old build has it.
func (v *Variant) inBuild(name string) string {
	if below, isGenerated := relpath.Below(strings.Replace(oldbuild.GeneratedDir, "{variant}", v.name, 1), name); isGenerated {
		return path.Join(oldbuild.GeneratedDir, below)
	}
	return strings.TrimSuffix(name, ".")
}

func (v *Variant) filesIn(rule *build.Rule, attrs ...string) (files []string) {
	for _, attr := range attrs {
		for _, text := range rule.AttrStrings(attr) {
			files = append(files, v.inBuild(strings.TrimPrefix(text, ":")))
		}
	}
	return files
}

func (v *Variant) compilerOf(rule *build.Rule, isCXX bool, settings []string) *compiler {
	c := &compiler{variant: v, rules: v.closure(rule, "deps", summary.PrivateDeps)}
	var words []string
	if isCXX {
		words = append(words, "-std=c++17") // as the toolchain that Bazel finds by itself has it
	}
	for _, below := range c.rules {
		words = append(words, wordsIn(below, "-D", "defines")...)
		for _, dir := range below.AttrStrings("includes") {
			words = append(words, "-I", path.Join(v.pkg, dir))
		}
	}
	options := slices.Concat(wordsIn(rule, "", "copts"), wordsIn(rule, "", map[bool]string{false: "conlyopts", true: "cxxopts"}[isCXX]))
	place := func(name string) string {
		name, _ = relpath.Below(v.pkg, strings.TrimPrefix(name, "$(GENDIR)/"))
		return v.inBuild(name)
	}
	asItIs := func(text string) string { return text }
	c.Flags, _ = oldbuild.ParseFlags(slices.Concat(settings, words, wordsIn(rule, "-D", "local_defines"), options), place, asItIs)
	own, _ := oldbuild.ParseFlags(options, place, asItIs)
	c.ordered = own.Includes
	return c
}

// wordsIn splits an attribute as Bazel does.
func wordsIn(rule *build.Rule, prefix, attr string) (words []string) {
	for _, text := range rule.AttrStrings(attr) {
		some, _ := oldbuild.Split(strings.NewReplacer("$$", "$", "$(GENDIR)", `'$(GENDIR)'`).Replace(text)) // a fault shows as a difference
		for _, word := range some {
			words = append(words, prefix+word)
		}
	}
	return words
}

// has reports whether the compiler gets to see a file.
func (c *compiler) has(file string) bool {
	return slices.ContainsFunc(c.rules, func(rule *build.Rule) bool {
		if c.variant.held[rule] == nil {
			c.variant.held[rule] = strs.SetOf(c.variant.filesIn(rule, "hdrs", "textual_hdrs"))
		}
		return c.variant.held[rule][file]
	})
}

// searchesFirst reports whether one directory is sure to come before another.
func (c *compiler) searchesFirst(dir, other string) bool {
	first := slices.Index(c.ordered, dir)
	return !slices.Contains(c.Includes, other) || first >= 0 && first < slices.Index(c.ordered, other)
}
