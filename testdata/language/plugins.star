# Maps, read-only properties, and the hooks before the variants and after the adapters.
load("//:checks.star", "eq")

variants.layers("main", "test")
variants.roles("production")
ROLES = {"production": ["main", "test"]}

Flavour = model.type("Flavour", props = {"rank": prop.int(default = 0), "sources": prop.map(model.Set)})
App = model.type("App", props = {"flavours": prop.map(Flavour), "chosen": prop.ref(Flavour), "id": prop.list(prop.string(), read_only = True)})
Inside = model.view("Inside", of = App)

def then(fn):
    variant_artifacts.when_finalized(lambda _: fn())

def compiler(ctx, s):
    ctx.target("compile", name = s.name)
    return {"js": ":" + s.name + ".js"}
---
# checks: 4
app = model.element("app", App, flavours = {"free": {"sources": ["java"]}})
model.rule(app, configure = lambda app: app.flavours.create("paid", base_dir = "paid", rank = 1, sources = ["java"]).configure(rank = 2))
model.rule(app, finalize = lambda app: app.configure(flavours = ["bare"]))
model.each(Flavour, finalize = lambda flavour: flavour.configure(rank = flavour.rank + 10))
then(lambda: eq({name: flavour.rank for name, flavour in app.flavours.items()}, {"free": 10, "paid": 12, "bare": 10}))
then(lambda: eq(app.flavours["paid"].sources["java"].src_dirs, ["paid/java"]))
then(lambda: eq(model.get("app.flavours.free.sources.java").src_dirs, ["java"]))
model.rule(model.element("reader", Flavour), inputs = ["app.flavours"], configure = lambda _, all: eq(list(all), ["free", "paid", "bare"]))
---
# Assigning a child takes its map back to the defaults.
# checks: 1
app = model.element("app", App, flavours = {"free": {"sources": ["gone"]}})
model.each(Flavour, defaults = lambda flavour: flavour.sources.create("stays"))
def assign(app):
    app.flavours["free"] = {"sources": ["new"]}
model.rule(app, configure = assign)
then(lambda: eq(list(app.flavours["free"].sources), ["stays", "new"]))
---
app = model.element("app", App)
then(lambda: app.flavours.create("late"))  ### a App is read-only outside the actions that run on it
---
app = model.element("app", App, flavours = ["free"])
model.rule(app, validate = lambda app: app.flavours.pop("free"))  ### validators and adapters only read
---
model.rule(model.element("app", App, flavours = ["free"]), configure = lambda app: app.flavours.create("free"))  ### app.flavours.free already exists
---
model.element("app", App, flavours = {"a b": {}})  ### invalid Flavour name "a b"
---
model.element("app", App, flavours = {"free": {"rnak": 1}})  ### did you mean "rank"?
---
prop.map(model.Slot)  ### only vsgen creates a Slot
---
prop.map(prop.string())  ### want a type
---
model.element("e", model.type("T", props = {"m": prop.map(Flavour, mandatory = True)}))  ### mandatory property m
---
app = model.element("app", App, flavours = ["free"])
model.element("other", App, chosen = model.ref("app.flavours.free"))
model.rule(app, configure = lambda app: app.flavours.pop("free"))  ### cannot remove app.flavours.free: the reference other.chosen points at it
---
app = model.element("app", App, flavours = ["free"], chosen = model.ref(".flavours.free"))
model.rule(app, configure = lambda app: app.flavours.clear())  ### the reference app.chosen points at it
---
# checks: 1
app = model.element("app", App)
model.each(App, defaults = lambda app: len(app.id))
model.each(Inside, configure = lambda app: app.id.append("a"))
model.each(App, finalize = lambda app: app.view(Inside).configure(id = ["b"]))
then(lambda: eq(app.id, ["a", "b"]))
---
model.element("app", App, id = ["x"])  ### Only a rule that holds a view of App can write it
---
model.element("app", App)
model.each(Inside, defaults = lambda app: app.id.append("a"))
model.each(App, configure = lambda app: app.id.append("b"))  ### cannot set id of app (App): it is read-only
---
# checks: 1
variants.variant("web", roles = ROLES)
def tag(ctx):
    for unit in ctx.compile_units.units:
        variant_sources.unit(unit, lambda s: s.outputs.append("js"), attrs = {"tags": [unit.layer]})
variant_sources.when_finalized(tag)
then(lambda: eq([(s.attrs["tags"], s.outputs) for s in model.all(model.SourceSet)], [(["main"], ["js"]), (["test"], ["js"])]))
---
# Default variants can follow from elements.
# checks: 1
model.element("app", App, flavours = ["free"])
model.rule("app", finalize = lambda app: app.flavours.create("paid"))
variants.defaults(lambda: [variants.variant(name, roles = ROLES) for name in model.get("app").flavours])
variants.when_finalized(lambda view: eq(view.variants, ["free", "paid"]))
---
variants.defaults(lambda: model.all(model.Set))  ### cannot list the elements of type Set yet
---
# checks: 3
variants.variant("web", roles = ROLES)
variant_sources.defaults(adapter = compiler, outputs = ["js"])
def gather(ctx):
    units = [ctx.source_sets.source_set(unit) for unit in ctx.compile_units.units]
    eq([ctx.outputs(unit)["js"] for unit in units], [":webMain.js", ":webTest.js"])
    eq([t.name for t in ctx.targets], ["webMain", "webTest", "web_production", "web_production_js"])
    ctx.target("zip", name = "web_production_js")
    ctx.target("zip", name = "more")
variant_sources.when_adapted(gather)
variant_sources.when_adapted(lambda ctx: eq([t.kind for t in ctx.targets], ["compile", "compile", "filegroup", "zip", "zip"]))
---
variants.variant("web", roles = ROLES)
variant_sources.when_adapted(lambda ctx: ctx.target("zip", name = "webMain"))  ### target webMain is declared twice
---
variants.variant("web", roles = ROLES)
variant_sources.when_adapted(lambda ctx: ctx.targets[0].configure(attrs = {"srcs": "x"}))  ### these attrs do not fit target webMain
---
variants.variant("web", roles = ROLES)
variant_sources.when_adapted(lambda ctx: ctx.targets[0].configure(attrs = {"name": "x"}))  ### "name" is not an attribute to set
---
variant_sources.when_adapted(lambda ctx: variant_sources.defaults(outputs = ["js"]))  ### cannot configure anything
---
# Slots follow the naming policy.
variants.variant("a", roles = ROLES)
variants.variant("a_b", roles = ROLES)
variant_sources.defaults(sets = ["src"])
variant_artifacts.slot("c", "production", variants = ["a_b"], sets = ["src"])  ### slots (a, b_c) and (a_b, c) are both named a_b_c
variant_artifacts.slot("b_c", "production", variants = ["a"], sets = ["src"])
---
# checks: 1
variants.variant("a", roles = ROLES)
variants.variant("a_b", roles = ROLES)
variants.variant("a_b_c", roles = ROLES)
variant_sources.naming_policy("resolve")
variant_sources.defaults(sets = ["src"])
variant_artifacts.slot("c_d", "production", variants = ["a_b"], sets = ["src"])
variant_artifacts.slot("b_c_d", "production", variants = ["a"], sets = ["src"])
variant_sources.when_finalized(lambda _: variant_artifacts.slot("d", "production", variants = ["a_b_c"], sets = ["src"]))
variant_artifacts.when_finalized(lambda ctx: eq(
    [(slot.slot, slot.name) for variant in ctx.variants.variants for slot in ctx.slots.for_variant(variant)],
    [("b_c_d", "a_b_c_d"), ("c_d", "a_b_c_d2"), ("d", "a_b_c_d3")],
))
---
variants.variant("a", roles = ROLES)
variant_sources.naming_policy("resolve")
variant_artifacts.slot("x", "production")
variant_artifacts.slot("x", "production")  ### are both named a_x
