# Types, properties and elements.
load("//:checks.star", "eq")

variants.layers("main")
variants.roles("production")
variants.variant("web", roles = {"production": ["main"]})

Runtime = model.type("Runtime", props = {"version": prop.string(mandatory = True)})
Ts = model.type("Ts", props = {
    "module": prop.string(default = "commonjs", values = ["amd", "commonjs"]),
    "lib": prop.list(prop.string()),
    "runtime": prop.ref(Runtime),
})
Internal = model.view("Internal", of = Ts, props = {"out_dir": prop.string()})

def then(fn, path = "source_sets.webMain"):
    variant_sources.when_finalized(lambda _: fn(model.get(path)))
---
# checks: 2
All = model.type("All", props = {
    "s": prop.string(), "i": prop.int(default = 3), "b": prop.bool(), "l": prop.label(),
    "list": prop.list(prop.int(), default = [1]), "dict": prop.dict(prop.list(prop.string())), "r": prop.ref(Runtime),
})
model.element("unset", All)
model.element("set", All, s = "x", i = 4, b = False, l = "//a:b", list = [2], dict = {"k": ["v"]})
then(lambda e: eq([e.s, e.i, e.b, e.l, e.list, e.dict, e.r], [None, 3, None, None, [1], {}, None]), "unset")
then(lambda e: eq([e.s, e.i, e.b, e.l, e.list, e.dict], ["x", 4, False, "//a:b", [1, 2], {"k": ["v"]}]), "set")
---
# checks: 3
node = model.element("node20", Runtime, version = "20")
model.extend(model.SourceSet, ts = Ts)
model.extend(model.SourceSet, ts = Ts)
variant_sources.variant("web", ts = {"module": "amd", "runtime": model.ref("node20")})
def fill(ts):
    ts.out_dir = ts.out_dir or ts.variant + "/" + ts.module
model.each(Internal, finalize = fill)
then(lambda s: eq((s.ts.module, s.ts.runtime.version, s.ts.view(Internal).out_dir), ("amd", "20", "web/amd")))
then(lambda e: eq(e, node), "source_sets.webMain.ts.runtime")
then(lambda ts: eq((ts.path, ts.owner.name, ts.layer), ("source_sets.webMain.ts", "webMain", "main")), "source_sets.webMain.ts")
---
# A subtype inherits properties, defaults, extensions, views and rules.
# checks: 1
Strict = model.type("Strict", extends = Ts, props = {"level": prop.int(default = 1)})
model.extend(Ts, note = prop.string(default = "extended"))
model.each(Ts, defaults = lambda ts: ts.lib.append("es2020"))
def fill(ts):
    ts.out_dir = "out"
model.each(Internal, configure = fill)
model.element("x", Strict)
then(lambda x: eq((x.module, x.level, x.note, x.lib, x.view(Internal).out_dir), ("commonjs", 1, "extended", ["es2020"], "out")), "x")
---
# A language gives the sets of one name a type and defaults.
# checks: 2
TsSet = model.type("TsSet", extends = model.Set, props = {"jsx": prop.bool(default = False)})
variant_sources.layer_rule("main", sets = {"ts": {"src_dirs": ["src"], "jsx": True}, "css": ["css"]})
model.each(TsSet, defaults = lambda ts: ts.include.append("each"))
variant_sources.language("ts", type = TsSet, include = ["**/*.ts"])
then(lambda ts: eq((ts.jsx, ts.include, ts.src_dirs), (True, ["**/*.ts", "each"], ["src"])), "source_sets.webMain.sets.ts")
then(lambda css: eq((css.include, hasattr(css, "jsx")), ([], False)), "source_sets.webMain.sets.css")
---
# A set can live anywhere.
# checks: 2
Site = model.type("Site", props = {"pages": model.Set})
model.element("site", Site, pages = ["www"])
model.extend(model.SourceSet, docs = model.Set)
variant_sources.defaults(base_dir = "src", docs = {"src_dirs": ["{layer}"]})
then(lambda site: eq(site.pages.src_dirs, ["www"]), "site")
then(lambda s: eq(s.docs.src_dirs, ["src/main"]))
---
# References may point at an owner, or form a loop.
# checks: 1
Node = model.type("Node")
Part = model.type("Part", props = {"whole": prop.ref(Node)})
model.extend(Node, next = prop.ref(Node), part = Part, others = prop.list(prop.ref(Node)))
model.element("a", Node, next = model.ref("b"), part = {"whole": model.ref("a")}, others = [model.ref("b")])
model.element("b", Node, next = model.ref("a"))
then(lambda a: eq((a.next.next.name, a.part.whole.name, a.others[0].name), ("a", "a", "b")), "a.next.next.part.whole")
---
# checks: 1
model.extend(model.Slot, port = prop.int(default = 80))
variant_sources.defaults(sets = ["ts"])
variant_artifacts.slot("dist", "production", sets = ["ts"], port = 8080)
then(lambda slot: eq((slot.name, slot.variant, slot.role, slot.port, [s.name for s in slot.source_sets]), ("web_dist", "web", "production", 8080, ["webMain"])), "slots.web_dist")
---
# A view that the package does not use demands nothing.
# checks: 1
Unused = model.view("Unused", of = Ts, props = {"needed": prop.string(mandatory = True)})
model.element("x", Ts)
then(lambda x: eq(x.module, "commonjs"), "x")
---
Used = model.view("Used", of = Ts, props = {"needed": prop.string(mandatory = True)})
model.element("x", Ts)  ### mandatory property needed of x (Used) is not set
model.each(Used, validate = lambda _: None)
---
model.type("Sub", extends = Ts, props = {"module": prop.string()})  ### property module of Sub clashes with the one that Ts has
---
model.view("V", of = Ts, props = {"lib": prop.string()})  ### clashes
---
model.extend(model.SourceSet, outputs = prop.string())  ### clashes
---
model.extend(Ts, x = prop.string())
model.extend(Ts, x = prop.int())  ### clashes
---
model.type("T", props = {"name": prop.string()})  ### the name is reserved
---
model.type("T", props = {"a": "string"})  ### want a type or a property
---
prop.int(default = "3")  ### default: got string, want int
---
prop.string(default = "c", values = ["a", "b"])  ### "c" is not one of ["a", "b"]
---
prop.string(values = [1])  ### values: got int, want string
---
prop.list(Ts)  ### want a property
---
prop.ref(Internal)  ### not a view
---
model.view("V", of = "Ts")  ### got string, want a type
---
model.view("V", of = Internal)  ### cannot be of the view Internal
---
model.type("T", extends = Internal)  ### cannot extend the view
---
model.type("T", extends = model.SourceSet)  ### Add properties with model.extend(model.SourceSet, ...)
---
model.type("T", extends = model.SourceSet)  ### only vsgen creates those
---
model.extend(Ts, inner = Ts)  ### would make every Ts own another
---
model.extend(Internal, x = prop.int())  ### cannot extend the view
---
model.element("x", model.SourceSet)  ### only vsgen creates a SourceSet
---
model.element("x", Internal)  ### from the view Internal
---
model.element("slots", Ts)  ### the name "slots" is reserved
---
model.element("x", Ts)
model.element("x", Ts)  ### element x already exists
---
model.element("x", Runtime)  ### mandatory property version of x (Runtime) is not set
---
model.element("x", Ts, module = "cjs")  ### cannot set module of x (Ts): "cjs" is not one of ["amd", "commonjs"]
---
model.element("x", Ts, modul = "amd")  ### x (Ts) has no property "modul" (did you mean "module"?)
---
model.element("x", Ts)
def fill(ts):
    ts.outdir = "x"  ### x (Internal) has no property "outdir" (did you mean "out_dir"?)
model.each(Internal, configure = fill)
---
model.element("x", Ts)
model.each(Internal, configure = lambda _: None)
model.each(Ts, configure = lambda ts: ts.out_dir)  ### It is internal to the view Internal
---
model.element("x", Runtime, version = "1")
then(lambda x: x.view(Internal), "x")  ### to which Internal does not apply
---
model.element("x", Ts, runtime = "node20")  ### write model.ref("node20")
---
model.element("node20", Runtime, version = "20")
model.element("x", Ts, runtime = model.ref("node2"))  ### no element at node2 (did you mean "node20"?)
---
model.element("x", Ts, runtime = model.ref("x"))  ### x.runtime must refer to a Runtime, but x is a Ts
---
model.element("x", Ts, runtime = model.ref("x.runtime"))  ### leads through itself
---
variant_sources.language("ts", type = Ts)  ### must extend Set
---
A = model.type("A", extends = model.Set)
variant_sources.language("ts", type = A)
variant_sources.language("ts", type = model.type("B", extends = model.Set))  ### it is of type A
---
variant_sources.defaults(sets = ["ts"])
then(lambda _: variant_sources.language("ts", include = ["*.ts"]))  ### comes too late for source_sets.webMain.sets.ts
---
variant_sources.variant("web", ts = {"module": "amd"})  ### needs its model.extend first
---
model.element("x", model.type("T", props = {"l": prop.label()}), l = ":{variant}")  ### x has no variant
---
model.type("T", props = {"s": model.SourceSet})  ### nothing can own one
---
Sub = model.type("Sub", extends = Ts, props = {"level": prop.int()})
model.extend(Ts, level = prop.string())  ### property level of Ts clashes with the one that Sub has
model.element("x", Sub)
---
Needy = model.view("Needy", of = Ts, props = {"needed": prop.string(mandatory = True)})
model.element("x", Ts)
model.each(Ts, validate = lambda ts: ts.view(Needy))  ### is first used when its children and mandatory properties can no longer be set
