// Draws the part of the graph that the reader has chosen, and lets them move about in it.

const MOST_AT_FIRST = 120; // nodes; with more, the page starts on one variant
const svg = document.querySelector("svg"), scene = document.getElementById("scene");
const variantMenu = document.getElementById("variant"), packageMenu = document.getElementById("package");
const allEdges = data.edges.map(edge => ({ from: data.nodes[edge.from], to: data.nodes[edge.to], kind: edge.kind }));
let size, view;

function add(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  return element;
}

function curve({ from, to }) {
  const x1 = from.x + from.width, y1 = from.y + NODE_HEIGHT / 2, y2 = to.y + NODE_HEIGHT / 2;
  // It changes rows in a gap between columns, where there is no node.
  const start = from.box === to.box ? x1 : from.box.x + from.box.width;
  const end = from.box === to.box ? x1 + COLUMN_GAP - 10 : to.box.x;
  const middle = (start + end) / 2;
  return `M${x1} ${y1}H${start}C${middle} ${y1} ${middle} ${y2} ${end} ${y2}H${to.x}`;
}

function draw() {
  const variant = variantMenu.value, pkg = packageMenu.value;
  const { nodes, edges } = select(data.nodes, allEdges, node => (!variant || node.traits.includes(variant)) && (!pkg || node.package === pkg));
  size = layOut(nodes, edges);
  scene.replaceChildren();
  for (const box of size.boxes) {
    const group = add(scene, "g", { transform: `translate(${box.x} ${box.y})`, "data-label": box.package, class: "box" });
    add(group, "rect", { width: box.width, height: box.height, rx: 6 });
    add(group, "text", { x: PADDING, y: 20 }, box.package || "other targets");
  }
  for (const edge of edges) {
    add(scene, "path", { class: "edge " + edge.kind, d: curve(edge), "data-from": edge.from.label, "data-to": edge.to.label });
  }
  for (const node of nodes) {
    const group = add(scene, "g", { class: "node " + node.kind, tabindex: 0, "data-label": node.label, transform: `translate(${node.x} ${node.y})` });
    add(group, "rect", { width: node.width, height: NODE_HEIGHT, rx: 5 });
    add(group, "text", { x: 10, y: 17 }, node.name);
  }
  document.getElementById("count").textContent = `${nodes.length} of ${data.nodes.length} targets`;
  location.replace("#" + new URLSearchParams({ variant, package: pkg }));
  fit();
}

function show(next) {
  view = next;
  scene.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
}

function fit() {
  const { width, height } = svg.getBoundingClientRect();
  const scale = Math.min(1.25, (width - 2 * PADDING) / size.width, (height - 2 * PADDING) / size.height);
  show({ scale, x: (width - scale * size.width) / 2, y: (height - scale * size.height) / 2 });
}

function zoom(factor, x, y) {
  show({ scale: view.scale * factor, x: x - (x - view.x) * factor, y: y - (y - view.y) * factor });
}

function choose(event) {
  const label = event.target.closest("[data-label]")?.dataset.label;
  if (!label) return;
  for (const section of document.querySelectorAll("section")) section.hidden = section.dataset.of !== label;
  for (const element of document.querySelectorAll("[data-label], .edge")) {
    element.classList.toggle("chosen", [element.dataset.label, element.dataset.from, element.dataset.to].includes(label));
  }
}

function fillMenus() {
  const byTrait = groupBy(data.nodes.flatMap(node => node.traits), trait => trait);
  for (const trait of [...byTrait.keys()].sort()) variantMenu.add(new Option(trait));
  for (const pkg of new Set(data.nodes.map(node => node.package))) {
    if (pkg) packageMenu.add(new Option(pkg));
  }
  const variants = [...groupBy(data.nodes.filter(node => node.traits.length), node => node.traits.at(-1))];
  const [commonest] = variants.sort(([, a], [, b]) => b.length - a.length)[0] ?? [""];
  const asked = new URLSearchParams(location.hash.slice(1));
  variantMenu.value = asked.get("variant") ?? (data.nodes.length > MOST_AT_FIRST ? commonest : "");
  packageMenu.value = asked.get("package") ?? "";
}

for (const menu of [variantMenu, packageMenu]) menu.addEventListener("change", draw);
for (const [id, factor] of [["in", 1.5], ["out", 1 / 1.5]]) {
  document.getElementById(id).addEventListener("click", () => zoom(factor, svg.clientWidth / 2, svg.clientHeight / 2));
}
document.getElementById("fit").addEventListener("click", fit);
svg.addEventListener("wheel", event => {
  const { left, top } = svg.getBoundingClientRect();
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 500), event.clientX - left, event.clientY - top);
}, { passive: false });
svg.addEventListener("pointermove", event => {
  if (event.buttons) show({ scale: view.scale, x: view.x + event.movementX, y: view.y + event.movementY });
});
addEventListener("resize", fit);
addEventListener("click", choose);
addEventListener("keydown", event => event.key === "Enter" && choose(event));
fillMenus();
draw();
