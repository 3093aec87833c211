package model

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/placeholder"
	"github.com/vsgen/vsgen/model/diag"
)

// A NamingPolicy says what happens when two units, two projections or two slots
// would have one name.
type NamingPolicy string

// The naming policies. Under NamingResolve the first, bytewise, keeps the name
// and the next get 2, 3 and so on.
const (
	NamingFail    NamingPolicy = "fail"
	NamingResolve NamingPolicy = "resolve"
)

// A Namer makes a target's name from a variant and a layer or role.
type Namer func(variant, other string) (string, error)

type naming struct {
	policy           NamingPolicy
	unit, projection Namer
	site             *diag.Site
}

// SetNaming chooses the naming policy, which is [NamingFail] by default. An empty
// policy or a nil namer leaves the one in force. It can be called until stage 3 begins.
func (p *Package) SetNaming(policy NamingPolicy, unit, projection Namer) error {
	site := p.here.Site()
	policy = cmp.Or(policy, p.naming.policy, NamingFail)
	if err := checkChoice("naming policy", policy, NamingFail, NamingResolve); err != nil {
		return diag.From(err, site)
	}
	if p.named {
		return diag.Errorf(site, "the naming policy cannot be set any more: names are computed").
			Fix("Set it at the top level of VARIANTS.star, or in a variants.when_finalized callback.")
	}
	p.naming.policy, p.naming.site = policy, site
	if unit != nil {
		p.naming.unit = unit
	}
	if projection != nil {
		p.naming.projection = projection
	}
	return nil
}

func unitName(variant, layer string) (string, error) {
	return variant + placeholder.Capitalize(layer), nil
}

func projectionName(variant, role string) (string, error) { return variant + "_" + role, nil }

// A pair is the variant and the layer of a unit, or the role of a projection.
type pair struct {
	variant, other string
	site           *diag.Site
}

func (p pair) String() string { return "(" + p.variant + ", " + p.other + ")" }

// assign names pairs, which are sorted.
func (n *naming) assign(what string, pairs []pair, namer, standard Namer) ([]string, error) {
	if namer == nil {
		namer = standard
	}
	names := make([]string, len(pairs))
	holder := make(map[string]int, len(pairs))
	for i, p := range pairs {
		name, err := namer(p.variant, p.other)
		if err != nil {
			return nil, err
		}
		if err := checkTargetName(name); err != nil {
			return nil, diag.Errorf(n.site, "the naming function fails %s %s: %v", what, p, err)
		}
		if _, taken := holder[name]; !taken {
			holder[name] = i
		}
		names[i] = name
	}
	var clashes diag.List
	suffix := map[string]int{}
	for i, name := range names {
		first := holder[name]
		if first == i {
			continue
		}
		if n.policy != NamingResolve {
			clashes = append(clashes, diag.Errorf(pairs[i].site, "%ss %s and %s are both named %s", what, pairs[first], pairs[i], name).
				See(pairs[first].site, "%s is declared here", pairs[first]).
				Fix(`Rename one, or call variant_sources.naming_policy("resolve") to number them.`))
			continue
		}
		for taken := true; taken; _, taken = holder[names[i]] {
			suffix[name]++
			names[i] = name + strconv.Itoa(suffix[name]+1)
		}
		holder[names[i]] = i
	}
	return names, clashes.Err()
}

func checkTargetName(name string) error {
	if err := label.CheckName(name); err != nil {
		return fmt.Errorf("%q cannot name a target: %w", name, err)
	}
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == unicode.ReplacementChar }) {
		return fmt.Errorf("%q cannot name a generated target: it must be UTF-8 without white space", name)
	}
	return nil
}

// A claim is the reason that a target's name is taken.
type claim struct {
	what string // such as "compile unit"
	of   pair   // if what is not enough
	site *diag.Site
}

func (c claim) String() string {
	if c.of.variant == "" {
		return c.what
	}
	return c.what + " " + c.of.String()
}

func (p *Package) claim(name string, c claim) *diag.Diagnostic {
	if other, taken := p.names[name]; taken {
		return diag.Errorf(c.site, "%s and %s are both named %s", other, c, name).
			See(other.site, "%s comes from here", other).Fix("Rename one of them.")
	}
	p.names[name] = c
	return nil
}
