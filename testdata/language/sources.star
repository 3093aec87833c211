# Source sets: selectors, merging, providers and late configuration.
load("//:checks.star", "eq")

variants.layers("main", "test", "spare")
variants.roles("production", "test")
variants.variant("web", roles = {"production": ["main"], "test": ["main", "test"]})
variants.variant("cli", roles = {"production": ["main"]})

def then(fn, name = "webMain"):
    variant_sources.when_finalized(lambda _: fn(model.get("source_sets." + name)))

def provider(ctx, variant = "web"):
    return ctx.source_sets.source_set(struct(variant = variant, layer = "main"))

def copts(text):
    return {"copts": [text]}
---
# Levels apply in their order, whatever order they were written in.
# checks: 2
variant_sources.unit("web", "main", attrs = copts("unit"))
variant_sources.layer("main", attrs = copts("layer"))
variant_sources.variant("web", lambda s: s.configure(attrs = copts("function")), attrs = copts("variant 1"))
variant_sources.variant("web", attrs = copts("variant 2"))
variant_sources.layer_rule("main", attrs = copts("layer_rule"))
variant_sources.defaults(attrs = copts("defaults"))
then(lambda s: eq(s.attrs["copts"], ["defaults", "layer_rule", "variant 1", "function", "variant 2", "layer", "unit"]))
then(lambda s: eq(s.attrs["copts"], ["defaults", "layer_rule", "layer"]), "cliMain")
---
# checks: 6
given = {"tags": ["a"], "size": "small", "env": {"A": "1", "B": "1"}, "visibility": ["//a"], "x": select({":c": 1}), "gone": 1}
variant_sources.defaults(attrs = given, outputs = ["js"], uses = ["spare"], deps = [":a"])
given["tags"].append("values are copied at the call")
variant_sources.layer("main", outputs = ["dts", "js"], uses = ["spare"], deps = [":a", "//{variant}:{layer}"], attrs = {
    "tags": ["a"], "size": "large", "env": {"B": "2"}, "visibility": ["//b"], "x": select({":d": 2}), "gone": None,
})
def check(s):
    eq(s.attrs, {"tags": ["a", "a"], "size": "large", "env": {"A": "1", "B": "2"}, "visibility": ["//b"], "x": select({":d": 2}), "gone": None})
    eq(s.outputs, ["js", "dts"])
    eq(s.uses, ["spare"])
    eq(s.deps, [":a", "//web:main"])
    eq((s.name, s.variant, s.layer, s.roles), ("webMain", "web", "main", ["production", "test"]))
    eq(type(s.outputs), "list")
then(check)
---
# checks: 1
variant_sources.defaults(attrs = {"copts": ["-a"]})
variant_sources.layer("main", attrs = {"copts": select({":x": ["-b"]})})
variant_sources.unit("web", "main", attrs = {"copts": ["-c"]})
then(lambda s: eq(s.attrs["copts"], ["-a"] + select({":x": ["-b"]}) + ["-c"]))
---
# base_dir applies to its own call, and to no label. Paths are read as people type them.
# checks: 4
variant_sources.layer_rule("main", base_dir = "./src/{layer}/", sets = ["ts"])
variant_sources.variant("web", base_dir = "x", sets = {"ts": ["a//b", "../{variant}\\c"], "res": {"srcs": ["f.txt", ":gen"], "include": ["./*.txt"]}})
variant_sources.layer("main", sets = {"ts": ["src/main/ts", "."]})
def check(s):
    eq(s.sets.keys(), ["ts", "res"])
    eq(s.sets["ts"].src_dirs, ["src/main/ts", "x/a/b", "web/c", "."])
    eq(s.sets["res"].srcs, ["x/f.txt", ":gen"])
    eq(s.sets["res"].include, ["*.txt"])
then(check)
---
# Assignment replaces, and lists and dicts are live.
# checks: 12
def edit(s):
    s.sets["ts"].src_dirs = ["lean"]
    s.attrs["tags"] = ["lean"]
    outputs = s.outputs
    outputs.append("map")
    s.outputs += ["js", "dts"]
    outputs.remove("js")
    outputs.insert(0, "first")
    outputs[1] = "second"
    eq(outputs, ["first", "second", "dts"])
    eq([outputs.pop(), outputs.index("second"), outputs[:1], "first" in outputs], ["dts", 1, ["first"], True])
    s.attrs["tags"].extend(["x"])
    s.attrs.setdefault("env", {})["A"] = "1"
    s.attrs.update(size = "small", visibility = ["//a"])
    s.attrs["visibility"].append("//b")
    eq(s.attrs.pop("size"), "small")
    s.sets["extra"] = ["more"]
    s.sets.pop("old")
variant_sources.layer_rule("main", base_dir = "src", sets = ["ts", "old"], outputs = ["js"], attrs = {"tags": ["fat"]})
variant_sources.unit("web", "main", edit)
def check(s):
    eq({name: found.src_dirs for name, found in s.sets.items()}, {"ts": ["lean"], "extra": ["more"]})
    eq(s.outputs, ["first", "second"])
    eq(dict(s.attrs), {"tags": ["lean", "x"], "env": {"A": "1"}, "visibility": ["//a", "//b"]})
    eq(json.encode(s.attrs["env"]), '{"A":"1"}')
    eq(["z"] + s.outputs, ["z", "first", "second"])
    eq({"k": 1} | s.attrs["env"], {"k": 1, "A": "1"})
    eq(sorted(s.attrs), ["env", "tags", "visibility"])
    eq(s.outputs in [["first", "second"]], True)
    eq("%s %s" % (s.outputs, "ts" in s.sets), '["first", "second"] True')
then(check)
---
# checks: 10
def check(ctx):
    pairs = lambda units: [(u.variant, u.layer) for u in units]
    units, projections = ctx.compile_units, ctx.role_projections
    eq(ctx.variants.variants, ["cli", "web"])
    eq(pairs(units.units), [("cli", "main"), ("web", "main"), ("web", "test")])
    eq(pairs(units.for_variant("cli")), [("cli", "main")])
    eq([units.contains("web", "test"), units.contains("cli", "test")], [True, False])
    eq(units.roles(units.units[1]), ["production", "test"])
    eq([p.name for p in projections.projections], ["cli_production", "web_production", "web_test"])
    eq([p.role for p in projections.for_variant("web")], ["production", "test"])
    eq([p.variant for p in projections.for_role("test")], ["web"])
    eq(pairs(projections.units(projections.projections[2])), [("web", "main"), ("web", "test")])
    eq(ctx.source_sets.source_set(units.units[2]).name, "webTest")
variant_sources.when_finalized(check)
---
# A provider materializes once, on get, and nothing else does.
# checks: 2
runs = []
variant_sources.defaults(lambda s: runs.append(s.name))
def check(ctx):
    p = provider(ctx)
    ctx.target("filegroup", name = p.name + "_copy", attrs = {"srcs": ctx.files(p), "data": ctx.deps(p)})
    eq(runs, [])
    p.get()
    p.get()
    eq(runs, ["webMain"])
variant_sources.when_finalized(check)
---
variant_sources.variant("wbe", outputs = ["js"])  ### variant "wbe" is not declared (did you mean "web"?)
variant_sources.layer("mian")  ### layer "mian" is not declared
variant_sources.layer_rule("nope")  ### layer "nope" is not declared
variant_sources.unit("cli", "test")  ### selects nothing: no role of variant "cli" holds layer "test"
---
variant_sources.when_finalized(lambda _: variant_sources.variant("absent"))  ### variant "absent" is not declared
---
variant_sources.layer("spare", output = ["js"])  ### unknown keyword "output": a SourceSet has no such property (did you mean "outputs"?)
---
variant_sources.layer("main", src_dirs = ["x"])  ### It belongs to a set
---
variant_sources.layer("main", outputs = "js")  ### write ["js"]
---
variant_sources.layer("main", sets = {"ts": {"src_dir": ["x"]}})  ### sets.ts (Set) has no property "src_dir" (did you mean "src_dirs"?)
---
variant_sources.layer("main", sets = ["src/ts"])  ### to name a directory, write {name: [directory]}
---
variant_sources.layer("main", sets = {"ts": ["../sibling"]})  ### leaves the package
---
variant_sources.layer("main", base_dir = "../sibling")  ### leaves the package
---
variant_sources.layer("main", sets = {"ts": ["/etc"]})  ### is absolute
---
variant_sources.layer("main", sets = {"ts": {"srcs": ["C:\\x.ts"]}})  ### is absolute
---
variant_sources.layer("main", sets = {"ts": ["src/*.ts"]})  ### list it in include
---
variant_sources.layer("main", sets = {"ts": [":gen"]})  ### list it in srcs
---
variant_sources.layer("main", sets = {"ts": {"include": ["**.ts"]}})  ### write it alone
---
variant_sources.layer("main", sets = {"ts": {"include": ["a?.ts"]}})  ### Bazel's glob forbids
---
variant_sources.layer("main", sets = {"ts": {"exclude": ["old/"]}})  ### write "old/**"
---
variant_sources.layer("main", deps = ["lib"])  ### write uses = ["lib"] for a layer
---
variant_sources.layer("main", deps = ["a/b"])  ### "a/b" is not a label
---
variant_sources.layer("test", uses = ["webMain"])  ### uses takes layers: write "main"
---
variant_sources.variant("main")  ### That is the name of a layer.
---
variant_sources.defaults(lambda ctx, s: None)  ### pass an adapter as adapter = ...
---
variant_sources.defaults(attrs = {"env": select({":c": {"A": "1"}})})
variant_sources.layer("main", attrs = {"env": {"B": "2"}})  ### cannot merge dict into select
---
# A live value keeps its contents when another takes its place, and += changes it in place.
# checks: 3
def edit(s):
    old = s.attrs["tags"]
    s.attrs["tags"] = ["first"]
    s.attrs["tags"].extend(old)
    s.attrs["x"], s.attrs["y"] = s.attrs["y"], s.attrs["x"]
    saved = dict(s.attrs)
    s.attrs.clear()
    s.attrs.update(saved)
    outputs, attrs = s.outputs, s.attrs
    outputs += ["js"]
    attrs |= {"k": 1}
    s.attrs["x"] += ["z"]
    s.sets = {name: found for name, found in s.sets.items() if name != "js"}
variant_sources.unit("web", "main", edit, sets = ["ts", "js"], attrs = {"tags": ["old"], "x": ["x"], "y": ["y"]})
then(lambda s: eq(s.attrs, {"tags": ["first", "old"], "x": ["y", "z"], "y": ["x"], "k": 1}))
then(lambda s: eq(s.outputs, ["js"]))
then(lambda s: eq({name: found.src_dirs for name, found in s.sets.items()}, {"ts": ["ts"]}))
---
def edit(s):
    old = s.outputs
    s.outputs = ["js"]
    old.append("dts")  ### no longer part of source_sets.cliMain.outputs
variant_sources.defaults(edit)
---
def edit(s):
    outputs = s.outputs
    outputs += ["js"]  ### read-only outside
then(edit)
---
# Placeholders are filled in where a string of attrs looks like a label or a path.
# checks: 1
variant_sources.defaults(attrs = {"args": ["src/{variant}/{layer}.py", ":{variant}", "{variant}", "${variant}/x"]})
then(lambda s: eq(s.attrs["args"], ["src/web/main.py", ":web", "{variant}", "${variant}/x"]))
---
# A late call that another one makes comes after it for every unit.
# checks: 2
variant_sources.late_configuration_policy("allow")
def first(s):
    if s.variant == "cli":
        variant_sources.layer("main", attrs = copts("second"))
def late(_):
    both = [model.get("source_sets.cliMain"), model.get("source_sets.webMain")]
    variant_sources.layer("main", first, attrs = copts("first"))
    for s in both:
        eq(s.attrs["copts"], ["first", "second"])
variant_sources.when_finalized(late)
---
variant_sources.unit("web", "test", lambda _: variant_sources.variant("cli"))  ### cliMain was materialized when all the remaining
---
variant_sources.layer("main", attrs = {"name": "x"})  ### "name" is not an attribute to set
---
variant_sources.layer("main", attrs = {"a = 1, b": "x"})  ### cannot name an attribute
---
variant_sources.layer("main", attrs = {"a": struct(b = 1)})  ### a build file cannot hold a struct
---
variant_sources.defaults(attrs = {"copts": ["-a"]})
variant_sources.layer("main", attrs = {"copts": "-b"})  ### cannot merge string into list
---
def edit(s):
    s.attrs["not valid"] = 1  ### cannot name an attribute
variant_sources.defaults(edit)
---
variant_sources.defaults(lambda s: s.outputs.append(3))  ### cannot set outputs of source_sets.cliMain (SourceSet): got int, want string
---
def edit(s):
    s.variant = "other"  ### it is read-only
variant_sources.defaults(edit)
---
def edit(s):
    s.name = "other"  ### it is read-only
variant_sources.defaults(edit)
---
variant_sources.defaults(lambda s: s.roles.append("x"))  ### it is read-only
---
# Outside its actions a source set is read-only, all the way down.
variant_sources.defaults(sets = ["ts"])
then(lambda s: s.sets["ts"].src_dirs.append("x"))  ### cannot change source_sets.webMain.sets.ts.src_dirs: a Set is read-only outside
---
variant_sources.defaults(attrs = {"env": {"A": ["1"]}})
then(lambda s: s.attrs["env"]["A"].clear())  ### read-only outside
---
then(lambda s: s.configure(outputs = ["js"]))  ### read-only outside
---
kept = []
variant_sources.unit("cli", "main", lambda s: kept.append(s.outputs))
variant_sources.unit("web", "main", lambda _: kept[0].append("js"))  ### cannot change source_sets.cliMain.outputs
---
variant_sources.layer("main", uses = ["mian"])  ### layer "mian" is not declared
---
variant_sources.layer("main", uses = ["test"])  ### cycle in uses: webMain -> webTest -> webMain
variant_sources.layer("test", uses = ["main"])
---
variant_sources.defaults(uses = ["test", "spare"])  ### warning: role "production" of variant "web" holds webMain but not webTest
---
def late(ctx):
    provider(ctx).get()
    variant_sources.variant("web", outputs = ["js"])  ### webMain was materialized here
variant_sources.when_finalized(late)
---
def late(ctx):
    model.get("source_sets.webMain")
    variant_sources.defaults(outputs = ["js"])  ### defaults() comes too late for source set webMain
variant_sources.when_finalized(late)
---
# What does not reach a materialized source set is not late.
# checks: 1
def on_time(ctx):
    provider(ctx).get()
    variant_sources.variant("cli", outputs = ["js"])
    eq(provider(ctx, "cli").get().outputs, ["js"])
variant_sources.when_finalized(on_time)
---
# Late calls apply at once, in the order registered. Other units keep precedence.
# checks: 2
variant_sources.late_configuration_policy("warn")
variant_sources.layer("main", attrs = copts("layer"))
def late(ctx):
    web = provider(ctx).get()
    variant_sources.layer_rule("main", attrs = copts("layer_rule"))  ### warning: layer_rule("main") comes late for source set webMain
    variant_sources.defaults(attrs = copts("defaults"))  ### warning
    eq(web.attrs["copts"], ["layer", "layer_rule", "defaults"])
    eq(provider(ctx, "cli").get().attrs["copts"], ["defaults", "layer_rule", "layer"])
variant_sources.when_finalized(late)
---
# checks: 1
variant_sources.defaults(outputs = ["js"])
variant_sources.layer_rule("main")
variant_sources.late_configuration_policy("allow")
variant_sources.layer("main")
variant_sources.late_configuration_policy("allow")
def late(ctx):
    web = provider(ctx).get()
    variant_sources.unit("web", "main", sets = ["late"])
    eq(web.sets["late"].src_dirs, ["late"])
variant_sources.when_finalized(late)
---
variant_sources.layer("main")
variant_sources.late_configuration_policy("warn")  ### must be chosen before the first selector
---
variant_sources.late_configuration_policy("warn")
variant_sources.late_configuration_policy("allow")  ### cannot change from "warn" to "allow"
---
variant_sources.late_configuration_policy("warning")  ### did you mean "warn"?
