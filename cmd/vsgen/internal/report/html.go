package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"unicode/utf8"
)

//go:embed graph.html
var pageTemplate string

// The measures of the drawing, in pixels.
const (
	nodeHeight  = 26
	rowHeight   = 36
	columnGap   = 56
	letterWidth = 8
	padding     = 16
	titleHeight = 34
)

// A page is a graph that has been laid out.
type page struct {
	*Graph
	Width, Height int
	Boxes         []box
}

// A box is the frame around a cluster.
type box struct {
	Label     string
	Y, Height int
}

// HTML returns the graph as one page that needs nothing else.
func (g *Graph) HTML() (string, error) {
	t, err := template.New("graph").Funcs(template.FuncMap{"curve": curve}).Parse(pageTemplate)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = t.Execute(&b, g.layOut())
	return b.String(), err
}

func nodeWidth(n *Node) int { return letterWidth*utf8.RuneCountInString(n.Name) + 20 }

// layOut stacks the packages, and in each its variants. Dependencies run from
// left to right: slots, projections, and then units by what uses them.
func (g *Graph) layOut() page {
	columns := g.columns()
	var widths []int
	for n, column := range columns {
		for len(widths) <= column {
			widths = append(widths, 0)
		}
		if n.Kind != "other" {
			widths[column] = max(widths[column], nodeWidth(n)+columnGap)
		}
	}
	p := page{Graph: g}
	for _, c := range g.Clusters {
		top := p.Height
		nodes := slices.Clone(c.Nodes)
		slices.SortStableFunc(nodes, func(a, b *Node) int {
			if a.Variant != b.Variant {
				return strings.Compare(a.Variant, b.Variant)
			}
			return columns[a] - columns[b]
		})
		// Each unit has a row to itself, so that no edge passes behind one.
		bottom, start, rows := top+titleHeight, 0, map[string]int{}
		for i, n := range nodes {
			if i == 0 || n.Variant != nodes[i-1].Variant {
				start, rows = bottom+min(i, 1)*padding, map[string]int{}
			}
			n.X, n.Y = padding, start+rows[n.Kind]*rowHeight
			for _, width := range widths[:columns[n]] {
				n.X += width
			}
			if n.Width = nodeWidth(n); n.Kind != "other" {
				n.Width = widths[columns[n]] - columnGap // so that edges bend clear of the column
			}
			rows[n.Kind]++
			bottom, p.Width = max(bottom, n.Y+rowHeight), max(p.Width, n.X+n.Width+2*columnGap)
		}
		p.Boxes, p.Height = append(p.Boxes, box{c.Label, top, bottom - top}), bottom+padding
	}
	return p
}

func (g *Graph) columns() map[*Node]int {
	columns := map[*Node]int{}
	for _, c := range g.Clusters {
		for _, n := range c.Nodes {
			columns[n] = map[string]int{"projection": 1, "unit": 2}[n.Kind]
		}
	}
	// The model has refused cycles of uses, so this ends.
	for moved := true; moved; {
		moved = false
		for _, e := range g.Edges {
			if e.Kind == "uses" && columns[e.To] <= columns[e.From] {
				columns[e.To], moved = columns[e.From]+1, true
			}
		}
	}
	return columns
}

// curve returns an edge's path. A dependency swings out on the right, since it
// may lead to any column of another package.
func curve(e Edge) string {
	fromX, fromY, toY := e.From.X+e.From.Width, e.From.Y+nodeHeight/2, e.To.Y+nodeHeight/2
	if e.Kind == "dep" {
		toX := e.To.X + e.To.Width
		out := max(fromX, toX) + 2*columnGap
		return fmt.Sprintf("M%d %d C%d %d %d %d %d %d", fromX, fromY, out, fromY, out, toY, toX, toY)
	}
	bend := fromX + columnGap/2
	return fmt.Sprintf("M%d %d C%d %d %d %d %d %d H%d", fromX, fromY, bend, fromY, bend-columnGap/4, toY, fromX+columnGap-10, toY, e.To.X)
}
