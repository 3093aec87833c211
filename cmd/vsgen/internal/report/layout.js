// Lays a graph out so that every edge runs from left to right, in time that grows
// with its size. A package is a box, and both boxes and the nodes in each stand in columns.

const NODE_HEIGHT = 26, ROW = 34, LETTER = 8, COLUMN_GAP = 44, BOX_GAP = 90, PADDING = 14, TITLE = 30;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function greatest(items, measure) {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

// Returns the longest way to each item along edges, each of which has a length.
// An item that a cycle leads to has none.
function depths(items, edges) {
  const outgoing = groupBy(edges, edge => edge.from);
  const waiting = new Map(items.map(item => [item, 0]));
  for (const edge of edges) waiting.set(edge.to, waiting.get(edge.to) + 1);
  const reached = new Map(items.map(item => [item, 0]));
  const settled = items.filter(item => waiting.get(item) === 0);
  for (const item of settled) {
    for (const edge of outgoing.get(item) ?? []) {
      reached.set(edge.to, Math.max(reached.get(edge.to), reached.get(item) + (edge.length ?? 1)));
      waiting.set(edge.to, waiting.get(edge.to) - 1);
      if (waiting.get(edge.to) === 0) settled.push(edge.to);
    }
  }
  return new Map(settled.map(item => [item, reached.get(item)]));
}

function reversed(edges) {
  return edges.map(edge => ({ ...edge, from: edge.to, to: edge.from }));
}

// Returns the edges between the groups that keyOf puts nodes in.
function between(edges, keyOf) {
  return edges.map(edge => ({ from: keyOf(edge.from), to: keyOf(edge.to) })).filter(edge => edge.from !== edge.to);
}

// Packages that depend on each other cannot stand in a row, so each is cut into
// several boxes, by how many packages lie beyond a node.
function boxesOf(nodes, edges) {
  const packages = [...new Set(nodes.map(node => node.package))];
  const crossing = between(edges, node => node.package);
  const above = depths(packages, crossing), below = depths(packages, reversed(crossing));
  const beyond = depths(nodes, reversed(edges.map(edge => ({ ...edge, length: Number(edge.from.package !== edge.to.package) }))));
  const keyOf = node => above.has(node.package) || below.has(node.package) ? node.package : node.package + " " + beyond.get(node);
  return [...groupBy(nodes, keyOf).values()].map(members => {
    const box = { package: members[0].package, nodes: members };
    for (const node of members) node.box = box;
    return box;
  });
}

// Places nodes within their box: each variant has a band of rows.
function fill(box, edges) {
  const depth = depths(box.nodes, edges);
  const columns = [];
  for (const node of box.nodes) {
    node.column = depth.get(node) ?? 0;
    columns[node.column] = Math.max(columns[node.column] ?? 0, LETTER * node.name.length + 20);
  }
  const lefts = [PADDING];
  columns.forEach((width, i) => lefts.push(lefts[i] + width + COLUMN_GAP));
  let top = TITLE;
  for (const band of groupBy(box.nodes, node => node.traits.at(-1)).values()) {
    // Units have rows to themselves, so that no edge passes behind one.
    const rows = groupBy(band, node => node.kind);
    for (const alike of rows.values()) {
      alike.sort((a, b) => a.column - b.column);
      alike.forEach((node, row) => Object.assign(node, { x: lefts[node.column], y: top + row * ROW, width: columns[node.column] }));
    }
    top += ROW * greatest([...rows.values()], alike => alike.length) + PADDING / 2;
  }
  box.width = Math.max(lefts.at(-1) - COLUMN_GAP, LETTER * box.package.length + PADDING) + PADDING;
  box.height = top;
}

// Gives nodes their x, y and width, and returns the boxes and the size of it all.
function layOut(nodes, edges) {
  const boxes = boxesOf(nodes, edges);
  const inner = groupBy(edges.filter(edge => edge.from.box === edge.to.box), edge => edge.from.box);
  for (const box of boxes) fill(box, inner.get(box) ?? []);

  const crossing = between(edges, node => node.box);
  const depth = depths(boxes, crossing), users = groupBy(crossing, edge => edge.to);
  const columns = [...groupBy(boxes, box => depth.get(box) ?? 0)].sort(([a], [b]) => a - b).map(([, column]) => column);
  const heightOf = column => column.reduce((sum, box) => sum + box.height + PADDING, 0);
  const height = greatest(columns, heightOf);
  let x = 0;
  for (const column of columns) {
    // A box stands as near as it can to those that depend on it.
    const pull = box => (users.get(box) ?? []).reduce((sum, edge, _, all) => sum + (edge.from.y ?? 0) / all.length, 0);
    const pulls = new Map(column.map(box => [box, pull(box)]));
    column.sort((a, b) => pulls.get(a) - pulls.get(b));
    let y = (height - heightOf(column)) / 2;
    for (const box of column) {
      Object.assign(box, { x, y });
      for (const node of box.nodes) Object.assign(node, { x: node.x + x, y: node.y + y });
      y += box.height + PADDING;
    }
    x += greatest(column, box => box.width) + BOX_GAP;
  }
  return { boxes, width: Math.max(x - BOX_GAP, 1), height: Math.max(height, 1) };
}

// Returns the nodes that pass a test, with all that they depend on, and the edges among those.
function select(nodes, edges, test) {
  const outgoing = groupBy(edges, edge => edge.from);
  const chosen = new Set(nodes.filter(test));
  for (const node of chosen) {
    for (const edge of outgoing.get(node) ?? []) chosen.add(edge.to);
  }
  return { nodes: nodes.filter(node => chosen.has(node)), edges: edges.filter(edge => chosen.has(edge.from)) };
}
