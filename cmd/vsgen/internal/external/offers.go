package external

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/infer"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/indexfile"
)

// A repository is the rules of one, and those elsewhere that its aliases lead to.
type repository struct {
	name      string
	rules     map[string]*rule
	isVisible map[string]bool
}

// stranger is a target of neither the module nor its dependencies. What it may use is public.
const stranger = "@bazel_tools//tools/cpp:toolchain_type"

// Offers returns what a repository has for others to import, and its packages that Bazel could not load.
func (b Bazel) Offers(ctx context.Context, name string) (entries []indexfile.Entry, unloaded []string, err error) {
	r := &repository{name: name, rules: map[string]*rule{}}
	all := "@" + name + "//..."
	labels, problems, err := b.rules(ctx, all, r.rules)
	problems = slices.DeleteFunc(problems, func(problem string) bool { return strings.Contains(problem, "no targets found beneath") })
	if err == nil && len(labels) == 0 && len(problems) > 0 {
		err = failure("Bazel could load nothing of @"+name, problems)
	}
	if err != nil || len(labels) == 0 {
		return nil, nil, err
	}
	visible, err := b.query(ctx, fmt.Sprintf("visible(%s, %s)", stranger, all))
	if err != nil {
		return nil, nil, err
	}
	r.isVisible = imports.SetOf(string(visible.output))
	labels = slices.DeleteFunc(labels, func(text string) bool { return !r.isVisible[text] })
	// A hub, such as that of pip, holds only aliases.
	if slices.ContainsFunc(labels, r.leadsElsewhere) {
		if _, _, err := b.rules(ctx, fmt.Sprintf(`labels(actual, kind("^alias ", %s))`, all), r.rules); err != nil {
			return nil, nil, err
		}
	}
	return r.entries(labels), packagesIn(problems), nil
}

func (r *repository) leadsElsewhere(text string) bool {
	return slices.ContainsFunc(r.rules[text].texts("actual"), func(actual string) bool { return r.rules[actual] == nil })
}

var unloadedPackage = regexp.MustCompile(`(?:error loading package|package contains errors:) '?(?:@[^/']*//)?([^':\s]*)`)

// packagesIn returns those that some errors name, or else the first error.
func packagesIn(problems []string) []string {
	var packages []string
	for _, problem := range problems {
		if m := unloadedPackage.FindStringSubmatch(problem); m != nil && m[1] != "under" {
			packages = append(packages, "//"+m[1])
		}
	}
	if packages == nil {
		return problems[:min(1, len(problems))]
	}
	return slices.Compact(slices.Sorted(slices.Values(packages)))
}

// pathOf returns the package of a label, and its path in its repository.
func pathOf(text string) (pkg, path string) {
	_, rest, _ := strings.Cut(text, "//")
	pkg, name, _ := strings.Cut(rest, ":")
	return pkg, relpath.Join(pkg, name)
}

// files returns the paths that some labels stand for.
func (r *repository) files(labels []string, depth int) (files []string) {
	for _, text := range labels {
		switch given := r.rules[text]; {
		case given == nil:
			_, path := pathOf(text)
			files = append(files, path)
		case depth < deepest:
			files = append(files, r.files(slices.Concat(given.RuleOutput, given.texts("actual"), filegroupSrcs(given)), depth+1)...)
		}
	}
	return files
}

// deepest is how far one rule is followed to another. A query does not refuse a cycle.
const deepest = 8

func filegroupSrcs(given *rule) []string {
	if given.RuleClass != "filegroup" {
		return nil
	}
	return given.texts("srcs")
}

func (r *repository) described(given *rule) infer.Rule {
	pkg, _ := pathOf(given.Name)
	return infer.Rule{
		Kind: given.RuleClass, Package: pkg, Texts: given.texts,
		Files: func(attr string) []string { return r.files(given.texts(attr), 0) },
		Protos: func() (protos []infer.Rule) {
			for _, text := range given.texts("deps") {
				if proto := r.rules[text]; proto != nil && proto.RuleClass == "proto_library" {
					protos = append(protos, r.described(proto))
				}
			}
			return protos
		},
	}
}

// offersOf returns those of a rule. An alias, or a library with no files, has those of the hidden rules behind it.
func (r *repository) offersOf(given *rule, depth int) []infer.Offer {
	offers := r.described(given).Offers()
	standsForOthers := given.RuleClass == "alias" || strings.HasSuffix(given.RuleClass, "_library") && given.texts("srcs") == nil
	if offers != nil || depth == deepest || !standsForOthers {
		return offers
	}
	for _, text := range slices.Concat(given.texts("actual"), given.texts("deps")) {
		if behind := r.rules[text]; behind != nil && !r.isVisible[text] {
			offers = append(offers, r.offersOf(behind, depth+1)...)
		}
	}
	return offers
}

// A candidate is an entry, with what decides between those for one name. The lower is the better.
type candidate struct {
	indexfile.Entry
	rank []int
}

func (r *repository) entries(visible []string) (entries []indexfile.Entry) {
	best := map[string][]candidate{}
	for _, text := range visible {
		for _, c := range r.candidatesOf(r.rules[text]) {
			key := indexfile.Key(c.Language, c.Name)
			switch known := best[key]; {
			case known == nil || slices.Compare(c.rank, known[0].rank) < 0:
				best[key] = []candidate{c}
			case slices.Equal(c.rank, known[0].rank):
				best[key] = append(known, c)
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(best)) {
		for _, c := range best[key] {
			entries = append(entries, c.Entry)
		}
	}
	return entries
}

func (r *repository) candidatesOf(given *rule) (candidates []candidate) {
	_, rest, _ := strings.Cut(given.Name, "//")
	pkg, _ := pathOf(given.Name)
	name := label.NameOf(given.Name)
	target := indexfile.Target{Repository: r.name, Path: "//" + rest, IsTestOnly: given.isTestOnly()}
	offers := r.offersOf(given, 0)
	for _, offer := range offers {
		stem, _, _ := strings.Cut(path.Base(offer.Path), ".")
		isChief := name == path.Base(cmp.Or(pkg, r.name))
		rank := []int{worse(target.IsTestOnly), worse(given.texts("deprecation") != nil), worse(name != stem), len(offers), worse(!isChief)}
		for _, relative := range once.Each(append(offer.Names, offer.Path)) {
			if provided := offer.Language.Provides(imports.File{Path: relative, Relative: relative}); provided != "" {
				entry := indexfile.Entry{Language: strings.ToLower(offer.Language.Name), Name: provided, Target: target}
				candidates = append(candidates, candidate{entry, rank})
			}
		}
	}
	return candidates
}

func worse(is bool) int {
	if is {
		return 1
	}
	return 0
}
