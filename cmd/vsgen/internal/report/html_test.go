package report

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

// checkLayout prints what is wrong with the layout of each of graphs, whole and for one variant.
const checkLayout = `
for (const data of graphs) {
  const all = data.edges.map(edge => ({ from: data.nodes[edge.from], to: data.nodes[edge.to] }));
  for (const test of [() => true, node => node.traits.includes("v0")]) {
    const { nodes, edges } = select(data.nodes, all, test);
    const { width, height } = layOut(nodes, edges);
    for (const { from, to } of edges) {
      if (!nodes.includes(to) || !(from.x + from.width < to.x)) console.log("backwards:", from.label, to.label);
    }
    for (const a of nodes) {
      if (!(a.x >= 0 && a.y >= 0 && a.x + a.width <= width && a.y + NODE_HEIGHT <= height)) console.log("outside:", a.label);
      const overlaps = b => a !== b && a.x <= b.x && b.x < a.x + a.width && Math.abs(a.y - b.y) < NODE_HEIGHT;
      if (nodes.some(overlaps)) console.log("overlapping:", a.label);
    }
  }
}
console.log(graphs.length, "graphs");
`

func TestEveryEdgeRunsFromLeftToRight(t *testing.T) {
	node := testenv.Tool(t, "node", "install Node.js")
	random := rand.New(rand.NewPCG(1, 2))
	var graphs []drawing
	for round := range 100 {
		d := drawing{Edges: []drawnEdge{}}
		for i := range 30 {
			// In every other graph, packages depend on each other.
			pkg := i / 5
			if round%2 == 0 {
				pkg = random.IntN(6)
			}
			name := fmt.Sprint("unit", i*i)
			d.Nodes = append(d.Nodes, drawnNode{name, name, "unit", fmt.Sprint("//p", pkg), []string{fmt.Sprint("v", random.IntN(2))}})
			for range min(i, random.IntN(3)) {
				d.Edges = append(d.Edges, drawnEdge{From: random.IntN(i), To: i})
			}
		}
		graphs = append(graphs, d)
	}
	data, err := json.Marshal(graphs)
	require.NoError(t, err)
	w := testenv.NewWorkspace(t, "")
	w.Write("check.js", layoutScript+"const graphs = "+string(data)+";"+checkLayout)
	assert.Equal(t, "100 graphs\n", w.Run(node, "check.js"))
}
