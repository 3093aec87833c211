package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/relpath"
	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/value"
)

func list(items []string) string { return value.Strings(items...).String() }

func (g guess) write(parts []part) (source, summary string) {
	var layers, variants, roles []string
	for _, p := range parts {
		if layers = append(layers, p.layer); p.variant != "" {
			variants = append(variants, p.variant)
		}
	}
	hint := "# A variant is a way of compiling. It says which layers each role needs.\n"
	if len(variants) == 0 {
		variants, hint = []string{"default"}, hint+"# Rename this one, and add another for each other way.\n"
	}
	var declarations strings.Builder
	for _, variant := range sorted(variants) {
		fmt.Fprintf(&declarations, "variants.variant(%q, roles = {\n", variant)
		production, test := rolesOf(variant, parts)
		for i, needed := range [][]string{production, test} {
			if role := []string{"production", "test"}[i]; len(needed) > 0 {
				roles = append(roles, role)
				fmt.Fprintf(&declarations, "    %q: %s,\n", role, list(needed))
			}
		}
		declarations.WriteString("})\n")
	}

	var b strings.Builder
	b.WriteString("# vsgen writes this package's build file from what follows.\n" +
		"# \"vsgen model\" shows the result, and \"vsgen help topics\" what else can go here.\n\n" +
		"# A layer is a slice of the sources that is compiled on its own.\n")
	fmt.Fprintf(&b, "variants.layers(%s)\n\n", strings.Trim(list(sorted(layers)), "[]"))
	fmt.Fprintf(&b, "# A role is a purpose that results are grouped by.\nvariants.roles(%s)\n\n", strings.Trim(list(sorted(roles)), "[]"))
	b.WriteString(hint + declarations.String() + "\n# Where the files are. Each compile unit is a filegroup until it has an adapter.\n")
	for _, p := range parts {
		if p.refines {
			fmt.Fprintf(&b, "variant_sources.unit(%q, %q, %s)\n", p.variant, p.layer, g.keywords(p, parts))
		} else {
			fmt.Fprintf(&b, "variant_sources.layer_rule(%q, %s)\n", p.layer, g.keywords(p, parts))
		}
	}
	return b.String(), fmt.Sprintf("the variants [%s] and the layers [%s]", spell.List(sorted(variants)), spell.List(sorted(layers)))
}

func sorted(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

// keywords gives a layer under src a set for each of its directories, if that is
// all it holds. Anything else is one set.
func (g guess) keywords(p part, all []part) string {
	var exclude []string
	for _, dir := range p.dirs {
		exclude = append(exclude, g.excludes(dir, all)...)
	}
	if kinds, loose := g.children(p.dirs[0]); strings.HasPrefix(p.dirs[0], "src/") && !loose && allValid(kinds) && len(exclude) == 0 {
		return fmt.Sprintf("base_dir = %q, sets = %s", p.dirs[0], list(kinds))
	}
	dirs := make([]string, len(p.dirs))
	for i, dir := range p.dirs {
		if dirs[i] = relpath.Display(dir); strings.HasPrefix(dir, "@") {
			dirs[i] = "./" + dir
		}
	}
	if len(exclude) == 0 {
		return fmt.Sprintf(`sets = {"srcs": %s}`, list(dirs))
	}
	return fmt.Sprintf("sets = {\"srcs\": {\n    \"src_dirs\": %s,\n    \"exclude\": %s,\n}}", list(dirs), list(sorted(exclude)))
}

// excludes returns patterns for what is under dir but must not be among its sources.
func (g guess) excludes(dir string, all []part) []string {
	var patterns []string
	add := func(path, suffix string) {
		if below, ok := relpath.Below(dir, path); ok && below != "" {
			patterns = append(patterns, asPattern(below)+suffix)
		}
	}
	for _, other := range all {
		for _, path := range other.dirs {
			add(path, "/**")
		}
	}
	for _, path := range g.Subpackages {
		add(path, "/**")
	}
	for _, file := range g.unusable {
		add(file, "")
	}
	if dir == "" {
		patterns = append(patterns, g.bookkeeping...)
	}
	return patterns
}

// asPattern puts a wildcard for each run of characters that a pattern cannot hold.
func asPattern(path string) string { return unwritable.ReplaceAllString(path, "*") }
