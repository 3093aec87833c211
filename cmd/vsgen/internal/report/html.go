package report

import (
	_ "embed"
	"html/template"
	"strings"
)

var (
	//go:embed graph.html
	pageTemplate string
	//go:embed layout.js
	layoutScript string
	//go:embed viewer.js
	viewerScript string
)

// A page is a graph with what its scripts need. They lay it out, since the reader
// chooses which part of it to see.
type page struct {
	*Graph
	Data    drawing
	Scripts template.JS
}

type drawing struct {
	Nodes []drawnNode `json:"nodes"`
	Edges []drawnEdge `json:"edges"`
}

type drawnNode struct {
	Label   string   `json:"label"`
	Name    string   `json:"name"`
	Kind    string   `json:"kind"`
	Package string   `json:"package"`
	Traits  []string `json:"traits"`
}

// A drawnEdge has the indexes of its nodes.
type drawnEdge struct {
	From int    `json:"from"`
	To   int    `json:"to"`
	Kind string `json:"kind"`
}

// HTML returns the graph as one page that needs nothing else.
func (g *Graph) HTML() (string, error) {
	t, err := template.New("graph").Parse(pageTemplate)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = t.Execute(&b, page{g, g.drawing(), template.JS(layoutScript + viewerScript)})
	return b.String(), err
}

func (g *Graph) drawing() drawing {
	d := drawing{Nodes: []drawnNode{}, Edges: []drawnEdge{}}
	indexes := map[*Node]int{}
	for _, c := range g.Clusters {
		for _, n := range c.Nodes {
			indexes[n] = len(d.Nodes)
			d.Nodes = append(d.Nodes, drawnNode{n.Label, n.Name, n.Kind, c.Label, append([]string{}, n.Traits...)})
		}
	}
	for _, e := range g.Edges {
		d.Edges = append(d.Edges, drawnEdge{indexes[e.From], indexes[e.To], e.Kind})
	}
	return d
}
