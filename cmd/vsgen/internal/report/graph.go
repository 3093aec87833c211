package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vsgen/vsgen/model"
)

// A Cluster is one package's part of a graph. It does not keep the package in memory.
type Cluster struct {
	Label string
	Nodes []*Node
	Table Table
}

// A Node is a unit, a projection, a slot, a configuration, or a target that the graph has only the label of.
type Node struct {
	ID, Label, Name, Kind, Variant string
	// Files, History and Traits are filled in for HTML only.
	Files   []string
	History string
	Traits  []string

	links []arrow
}

type arrow struct{ to, kind string }

// An Edge leads from what depends to what it depends on.
type Edge struct {
	From, To *Node
	Kind     string // "holds", "uses" or "dep"
}

// A Graph joins the clusters of several packages.
type Graph struct {
	Clusters []*Cluster
	Edges    []Edge
}

// Cluster returns the package's nodes, with their files and histories if detailed.
func (p Package) Cluster(detailed bool) *Cluster {
	c := &Cluster{Label: "//" + p.Model.Path()}
	add := func(kind, name, variant string) *Node {
		n := &Node{Label: p.label(name), Name: name, Kind: kind, Variant: variant}
		c.Nodes = append(c.Nodes, n)
		if detailed {
			n.Traits = p.Model.View().Traits(variant)
			n.History, _ = p.Explain(name, "", Style{brief: true}) // the name is one of the package's own
		}
		return n
	}
	linkAll := func(n *Node, kind string, sourceSets []*model.SourceSet) {
		for _, s := range sourceSets {
			n.links = append(n.links, arrow{p.label(s.Name()), kind})
		}
	}
	configurations := map[string]*Node{}
	for _, variant := range p.Model.View().Variants() {
		if settings, isConfigured := p.settingsOf(variant); isConfigured {
			configurations[variant] = add("configuration", p.Model.Configuration(variant).Path(), variant)
			if !detailed {
				configurations[variant].Name = variant + ": " + strings.Join(describeSettings(settings), ", ")
			}
		}
	}
	// builtUnder is for what a configuration may lead to.
	builtUnder := func(n *Node) *Node {
		if configuration := configurations[n.Variant]; configuration != nil {
			configuration.links = append(configuration.links, arrow{n.Label, "holds"})
		}
		return n
	}
	for _, slot := range p.Model.Slots() {
		n := builtUnder(add("slot", slot.Name(), slot.Projection.Variant))
		n.links = []arrow{{p.label(slot.Projection.Name), "holds"}}
		for _, input := range slot.Inputs() {
			n.links = append(n.links, arrow{p.label(input[1:]), "dep"})
		}
	}
	for _, projection := range p.Model.Projections() {
		linkAll(builtUnder(add("projection", projection.Name, projection.Variant)), "holds", projection.SourceSets)
	}
	for _, s := range p.Model.SourceSets() {
		n := add("unit", s.Name(), s.Unit.Variant)
		linkAll(n, "uses", s.Uses())
		for _, dep := range p.depsOf(s) {
			n.links = append(n.links, arrow{dep, "dep"})
		}
		if detailed {
			n.Files = p.filesOf(s.Element)
		}
	}
	if detailed {
		c.Table = p.table()
	}
	return c
}

// NewGraph links clusters. What they depend on outside of them goes in a last
// cluster, which has no label.
func NewGraph(clusters []*Cluster) *Graph {
	g, outside := &Graph{Clusters: clusters}, &Cluster{}
	byLabel := map[string]*Node{}
	register := func(n *Node) { n.ID, byLabel[n.Label] = fmt.Sprintf("n%d", len(byLabel)), n }
	var nodes []*Node
	for _, c := range clusters {
		nodes = append(nodes, c.Nodes...)
	}
	for _, n := range nodes {
		register(n)
	}
	for _, n := range nodes {
		for _, l := range n.links {
			if byLabel[l.to] == nil {
				other := &Node{Label: l.to, Name: l.to, Kind: "other"}
				register(other)
				outside.Nodes = append(outside.Nodes, other)
			}
			g.Edges = append(g.Edges, Edge{n, byLabel[l.to], l.kind})
		}
	}
	if len(outside.Nodes) > 0 {
		g.Clusters = append(slices.Clip(clusters), outside)
	}
	return g
}

// Dot returns the graph for Graphviz.
func (g *Graph) Dot() string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	quote := func(text string) string { return `"` + escape.Replace(printable(text)) + `"` }
	shapes := map[string]string{"unit": "box", "projection": "ellipse", "slot": "folder", "configuration": "note", "other": "plaintext"}
	styles := map[string]string{"holds": "color=gray50", "uses": `label="uses"`, "dep": "style=dashed"}
	var b strings.Builder
	b.WriteString("digraph vsgen {\n  rankdir=LR\n")
	b.WriteString("  graph [fontname=Helvetica]\n  node [fontname=Helvetica]\n  edge [fontname=Helvetica, fontsize=10]\n")
	for i, c := range g.Clusters {
		if c.Label == "" {
			b.WriteString("  {\n")
		} else {
			fmt.Fprintf(&b, "  subgraph cluster_%d {\n    label=%s\n", i, quote(c.Label))
		}
		for _, n := range c.Nodes {
			fmt.Fprintf(&b, "    %s [label=%s, shape=%s]\n", n.ID, quote(n.Name), shapes[n.Kind])
		}
		b.WriteString("  }\n")
	}
	for _, e := range g.Edges {
		fmt.Fprintf(&b, "  %s -> %s [%s]\n", e.From.ID, e.To.ID, styles[e.Kind])
	}
	return b.String() + "}\n"
}

// Mermaid returns the graph as a Mermaid flowchart.
func (g *Graph) Mermaid() string {
	shapes := map[string]string{"unit": "[%s]", "projection": "([%s])", "slot": "[[%s]]", "configuration": "{{%s}}", "other": ">%s]"}
	arrows := map[string]string{"holds": "-->", "uses": "-- uses -->", "dep": "-.->"}
	var b strings.Builder
	b.WriteString("flowchart LR\n")
	for i, c := range g.Clusters {
		if c.Label != "" {
			fmt.Fprintf(&b, "  subgraph p%d[%s]\n", i, quoteMermaid(c.Label))
		}
		for _, n := range c.Nodes {
			fmt.Fprintf(&b, "    %s"+shapes[n.Kind]+"\n", n.ID, quoteMermaid(n.Name))
		}
		if c.Label != "" {
			b.WriteString("  end\n")
		}
	}
	for _, e := range g.Edges {
		fmt.Fprintf(&b, "  %s %s %s\n", e.From.ID, arrows[e.Kind], e.To.ID)
	}
	return b.String()
}

// quoteMermaid writes as a character code whatever Mermaid could read as syntax,
// HTML or Markdown. An underscore is safe between two letters or digits.
func quoteMermaid(text string) string {
	runes := []rune(printable(text))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var b strings.Builder
	for i, r := range runes {
		if inWord(i) || r == '/' || strings.ContainsRune("_-", r) && inWord(i-1) && inWord(i+1) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return `"` + b.String() + `"`
}
