# Attributes, inputs, subtypes, borrowed elements and views.
load("//:checks.star", "eq")

variants.layers("main", "tool")
variants.roles("production", "tool")
variants.variant("v", roles = {"production": ["main"], "tool": ["tool"]})

Binary = model.type("Binary", props = {"type": prop.string(), "notes": prop.list(prop.string())})
Shared = model.type("Shared", extends = Binary, props = {"soname": prop.string()})
Component = model.type("Component", props = {
    "binaries": prop.map(Binary), "main": prop.ref(Binary), "by_os": prop.dict(prop.ref(Binary)), "sources": prop.map(model.Set),
})
lib = model.element("lib", Component)

def then(fn, path = "lib"):
    variant_sources.when_finalized(lambda _: fn(model.get(path)))

def with_target(name, fn):
    variant_sources.when_adapted(lambda ctx: [fn(t) for t in ctx.targets if t.name == name])
---
# prop.attr merges as attrs do.
# checks: 1
model.extend(model.SourceSet, copts = prop.attr())
given = [["-a"], select({":x": ["-b"]}), [variant_dep("//other")]]
[variant_sources.variant("v", copts = v, attrs = {"copts": v}) for v in given]
then(lambda s: eq(str(s.copts), str(s.attrs["copts"])), "source_sets.vMain")
---
model.element("e", model.type("T", props = {"a": prop.attr()}), a = variant_dep("//other"))  ### belongs in a list
---
# checks: 1
model.extend(model.SourceSet, tool = prop.ref(model.SourceSet, input = True))
variant_sources.layer("main", tool = model.ref("source_sets.{variant}Tool"))
then(lambda s: eq(s.tool.name, "vTool"), "source_sets.vMain")
---
prop.ref(Binary, input = True)  ### a Binary has no target
---
model.extend(model.SourceSet, tool = prop.ref(model.SourceSet, input = True))
variant_sources.layer("main", tool = model.ref("source_sets.vTool"))  ### :vTool is an input of vMain, but no target gets it
variant_sources.defaults(adapter = lambda ctx, s: ctx.target("filegroup", s.name))
---
lib.configure(main = model.ref("lib.binaries.{variant}"))  ### stands for nothing
---
model.ref("//other:x")  ### references stay within a package
---
# A child may be of a subtype. A keyword called type that is no type is a property.
# checks: 3
model.rule(lib, configure = lambda c: (c.binaries.create("so", Shared, soname = "1"), c.binaries.create("dll", type = Shared), c.binaries.create("a", type = "static")))
model.each(Shared, finalize = lambda b: b.notes.append("shared"))
variant_sources.when_finalized(lambda _: eq([b.name for b in model.all(Shared)], ["dll", "so"]))
then(lambda c: eq([b.notes for b in c.binaries.values()], [["shared"], ["shared"], []]))
then(lambda c: eq((c.binaries["so"].soname, c.binaries["a"].type), ("1", "static")))
---
# Listing a subtype closes nothing that only may come to hold one, if something else is sure to.
# checks: 1
Own = model.type("Own", extends = model.Set)
own = model.element("own", Own)
variant_sources.when_finalized(lambda _: (eq(model.all(Own), [own]), variant_sources.variant("v", outputs = ["js"])))
---
model.element("so", Shared)
variant_sources.when_finalized(lambda _: model.all(Shared))
model.rule(lib, configure = lambda c: c.binaries.create("late", Shared))  ### a callback has already listed the elements of type Shared
---
model.rule(lib, configure = lambda c: c.binaries.create("x", Component))  ### must extend Binary, and Component does not
---
# checks: 2
Image = model.type("Image", extends = model.Slot, props = {"tag": prop.string(default = "latest")})
variant_artifacts.slot("image", "production", type = Image, primary = True, tag = "1", sources = ["image"])
variant_artifacts.slot("plain", "production", sources = ["plain"])
model.each(Image, validate = lambda slot: eq((slot.name, slot.tag, slot.file), ("v_image", "1", None)))
variant_artifacts.when_finalized(lambda _: eq(len(model.all(model.Slot)), 2))
---
variant_artifacts.slot("image", "production", type = Binary)  ### must extend Slot
---
model.element("x", model.type("Image", extends = model.Slot))  ### only vsgen creates a Image
---
prop.map(model.type("Image", extends = model.Slot))  ### nothing can own one
---
# A map takes an element that exists, whose rules still run once.
# checks: 3
common = model.element("common", model.Set, src_dirs = ["common"])
model.rule("source_sets.vMain.sets.x", finalize = lambda found: found.exclude.append("by_path"))
model.each(model.Set, validate = lambda found: eq(found.path, "common"))
def borrow(s):
    s.sets["x"] = common
variant_sources.defaults(borrow)
then(lambda s: eq((s.sets["x"], list(s.sets)), (common, ["x"])), "source_sets.vTool")
then(lambda found: eq(found.exclude, ["by_path"]), "source_sets.vMain.sets.x")
---
# A path leads through maps and dicts of references.
# checks: 2
model.element("exe", Binary)
model.element("app", Component, binaries = {"own": model.ref("exe")}, by_os = {"linux": model.ref(".binaries.own")})
model.rule("app.by_os.linux", finalize = lambda b: b.notes.append("linux"))
model.rule("app.by_os.plan9?", finalize = lambda b: fail())
then(lambda b: eq((b.path, b.notes), ("exe", ["linux"])), "app.by_os.linux")
model.rule(lib, inputs = ["app.binaries.own.notes"], validate = lambda c, notes: eq(notes, ["linux"]))
---
lib.configure(binaries = {"x": lib})  ### must refer to a Binary, but lib is a Component
---
lib.configure(binaries = {"x": model.ref("nothing")})  ### no element at nothing
---
lib.configure(binaries = {"x": model.ref(".binaries.y"), "y": model.ref(".binaries.x")})  ### leads through itself
---
lib.configure(binaries = {"x": model.element("exe", Binary)})
lib.configure(binaries = {"x": {"notes": ["a"]}})  ### "x" stands for exe
---
# A language reaches every set of its name.
# checks: 2
Java = model.type("Java", extends = model.Set, props = {"release": prop.int(default = 21)})
model.element("kotlin", model.Set)
variant_sources.language("java", type = Java, include = ["**/*.java"])
variant_sources.language("kotlin", include = ["**/*.kt"])
lib.configure(sources = {"java": {"release": 17}})
then(lambda found: eq((found.include, found.release), (["**/*.java"], 17)), "lib.sources.java")
then(lambda found: eq(found.include, ["**/*.kt"]), "kotlin")
---
# A view serves unrelated types.
# checks: 2
Seen = model.view("Seen", of = [Component, Binary], props = {"seen": prop.list(prop.string())})
lib.configure(binaries = ["debug"])
model.each(Seen, finalize = lambda e: e.seen.append(e.name))
then(lambda c: eq(c.binaries["debug"].view(Seen).seen, ["debug"]))
variant_sources.when_finalized(lambda _: eq([e.seen for e in model.all(Seen)], [["lib"], ["debug"]]))
---
model.view("V", of = [Binary, Shared])  ### Name only the more general one
---
model.view("V", of = [Component, Binary], props = {"notes": prop.string()})  ### clashes with the one that Binary has
---
model.view("V", of = [])  ### want at least one
---
# A view narrows a property to a subtype.
# checks: 1
Libraries = model.view("Libraries", of = Component, props = {"binaries": prop.map(Shared), "main": prop.ref(Shared)})
model.each(Libraries, configure = lambda c: c.configure(main = c.binaries.create("so", soname = "1")))
then(lambda c: eq(c.main.soname, "1"))
---
model.each(model.view("V", of = Component, props = {"main": prop.ref(Shared)}), validate = lambda c: None)
lib.configure(main = model.element("exe", Binary))  ### the view V needs a Shared in lib.main, but exe is a Binary
---
model.view("V", of = Component, props = {"main": prop.ref(Component)})  ### clashes
---
# In a rule that a rules phase registers, a type is looked for below that phase's subject first.
# checks: 2
Options = model.type("Options", props = {"level": prop.int()})
Tool = model.type("Tool", props = {"options": Options, "binary": Binary})
model.element("one", Tool, options = {"level": 1})
model.element("two", Tool, options = {"level": 2})
def bind(tool):
    model.rule(tool.binary, inputs = [Options, Component], finalize = lambda b, options, c: b.notes.append("%d %s" % (options.level, c.name)))
model.each(Tool, rules = bind)
then(lambda b: eq(b.notes, ["1 lib"]), "one.binary")
then(lambda b: eq(b.notes, ["2 lib"]), "two.binary")
---
lib.configure(binaries = ["a", "b"])
model.rule(lib, rules = lambda c: model.rule(c, inputs = [Binary], finalize = lambda c, b: None))  ### but there are 2
---
# At the top, configure is a rule, and model.get finishes an element.
# checks: 2
exe = model.element("exe", Binary, notes = ["given"])
model.rule(exe, defaults = lambda b: b.notes.append("default"), finalize = lambda b: b.notes.append("final"))
exe.configure(notes = ["configured"])
eq(model.get(exe).notes, ["default", "given", "configured", "final"])
eq(model.all(Binary), [exe])
---
model.get(lib)
lib.configure(binaries = ["late"])  ### read-only outside the actions that run on it
---
model.get("source_sets.vMain")  ### only after variants are finalized
---
# checks: 2
variant_sources.layer("main", attrs = {"tags": ["a"]})
with_target("vMain", lambda t: eq((t.owner.path, t.file, t.attrs["tags"]), ("source_sets.vMain", None, ["a"])))
with_target("v_production", lambda t: eq(t.owner, None))
---
variant_sources.layer("main", attrs = {"tags": ["a"]})
with_target("vMain", lambda t: t.attrs["tags"].append("b"))  ### frozen list
---
# checks: 1
load("@vsgen//starlark/adapters:java.star", "java")
variant_sources.defaults(adapter = java.library, outputs = ["classes"])
with_target("v_production_classes", lambda t: eq(t.attrs["srcs"], [":vMain"]))
