# Traits, matrices and their placeholders.
load("//:checks.star", "eq")

variants.layers("main", "test", "debug", "appleMain")
variants.roles("production", "test")
ROLES = {"production": ["main"], "test": ["main", "test"]}
TWO = [["free", "paid"], ["debug", "release"]]

def then(fn):
    variant_artifacts.when_finalized(lambda ctx: fn())

def unit(name):
    return model.get("source_sets." + name)
---
# checks: 5
variants.variant("paidRelease", traits = ["store"])
variants.matrix(TWO, roles = ROLES, skip = [["release", "free"]])
variants.matrix(TWO, roles = {"test": ["{trait}"]}, skip = [["release", "free"]])
variants.variant("plain", roles = ROLES)
def check(view):
    eq(view.variants, ["freeDebug", "paidDebug", "paidRelease", "plain"])
    eq(view.traits("paidRelease"), ["paid", "release", "store", "paidRelease"])
    eq(view.traits("plain"), ["plain"])
    eq([(e.variant, e.role) for e in view.entries if e.layer == "debug"], [("freeDebug", "test"), ("paidDebug", "test")])
    eq(json.decode(json.encode(view))["roles"], ["production", "test"])
variants.when_finalized(check)
---
# One dimension gives variants that are just their values.
# checks: 1
variants.matrix([["debug", "release"]], roles = ROLES)
then(lambda: eq(unit("debugMain").traits, ["debug"]))
---
# Calls apply in the order of the traits, then as made, and level by level.
# checks: 2
variants.matrix(TWO, roles = ROLES)
def flag(text):
    return {"attrs": {"copts": [text]}}
variant_sources.unit("freeDebug", "main", **flag("unit own"))
variant_sources.unit("debug", "main", **flag("unit debug"))
variant_sources.unit("free", "main", **flag("unit free"))
variant_sources.layer("main", **flag("layer"))
variant_sources.variant("freeDebug", **flag("own"))
variant_sources.variant("debug", **flag("debug 1"))
variant_sources.variant("free", **flag("free"))
variant_sources.variant("debug", **flag("debug 2"))
then(lambda: eq(unit("freeDebugMain").attrs["copts"], ["free", "debug 1", "debug 2", "own", "layer", "unit free", "unit debug", "unit own"]))
then(lambda: eq(unit("paidDebugTest").attrs["copts"], ["debug 1", "debug 2"]))
---
# A call for a trait whose turn has passed is not lost.
# checks: 1
variants.variant("ios", traits = ["apple"], roles = {"production": ["main"]})
variant_sources.variant("ios", lambda s: variant_sources.variant("apple", attrs = {"tags": ["late"]}))
then(lambda: eq(unit("iosMain").attrs["tags"], ["late"]))
---
# checks: 6
variants.variant("ios", traits = ["common", "apple"], roles = {"production": ["main", "{trait}Main"]})
variant_sources.layer("main", uses = ["{trait}Main"], deps = ["@x//:{Variant}"], attrs = {"out": "o/{Variant}{Layer}"}, sets = {
    "kt": ["first", "src/{trait}{Layer}/kotlin", "last"],
    "res": {"src_dirs": ["x{Trait}"], "import_root": "//top/{trait}"},
})
def adapter(ctx, s):
    ctx.target("filegroup", name = s.name, attrs = {"data": ctx.deps(s)})
    eq(s.sets["kt"].src_dirs, ["first", "src/commonMain/kotlin", "src/appleMain/kotlin", "src/iosMain/kotlin", "last"])
    eq(s.sets["res"].src_dirs, ["xCommon", "xApple", "xIos"])
    eq(s.sets["res"].traits, ["common", "apple", "ios"])
    eq(ctx.import_roots(s, "res"), ["../top/common", "../top/apple", "../top/ios"])
    eq([used.name for used in ctx.uses(s)], ["iosAppleMain"])
    eq((s.deps, s.attrs["out"]), (["@x//:Ios"], "o/IosMain"))
variant_sources.layer("main", adapter = adapter)
---
# checks: 2
variants.matrix(TWO, roles = ROLES)
variant_sources.defaults(sets = ["src"])
variant_artifacts.slot("dist", "production", variants = ["release", "freeDebug"], sets = ["src"])
then(lambda: eq([slot.name for slot in model.all(model.Slot)], ["freeDebug_dist", "freeRelease_dist", "paidRelease_dist"]))
then(lambda: eq(model.get("slots.paidRelease_dist").traits, ["paid", "release", "paidRelease"]))
---
# A plugin may already own a property with one of the new names.
# checks: 7
variants.variant("v", traits = ["t"], roles = ROLES)
Own = model.type("Own", extends = model.Set, props = {"overlay": prop.string(default = "mine")})
Seen = model.view("Seen", of = model.Slot, props = {"traits": prop.int(default = 7)})
model.extend(model.SourceSet, traits = prop.list(prop.int()))
model.extend(model.Set, import_root = prop.int(default = 3))
model.extend(model.Slot, each = prop.int(), sources = prop.string(), file = prop.bool())
variant_sources.language("c", type = Own)
variant_sources.defaults(traits = [1], sets = {"c": ["{trait}"]})
def adapter(ctx, slot):
    ctx.target("filegroup", name = slot.name)
    eq((slot.name, slot.each, slot.sources, slot.file), ("v_x", 2, "text", True))
    eq((ctx.sources, ctx.file), (None, None))
    eq(ctx.import_roots(slot), ["t", "v"])
    eq(slot.view(Seen).traits, 7)
variant_artifacts.slot("x", "production", each = 2, sources = "text", file = True, adapter = adapter)
then(lambda: eq(unit("vMain").traits, [1]))
then(lambda: eq(unit("vMain").sets["c"].overlay, "mine"))
then(lambda: eq(unit("vMain").sets["c"].import_root, 3))
---
variants.matrix(TWO, roles = ROLES)
variant_sources.variant("debgu")  ### "debgu" is no variant or trait (did you mean "debug"?)
variant_artifacts.slot("x", "test", variants = ["fre"])  ### Traits: debug, free, paid, release.
variant_sources.unit("free", "debug")  ### selects nothing
---
variants.variant("v", traits = ["a", "b", "a"])  ### has the trait "a" twice
---
variants.variant("v", traits = ["a", "v"])  ### lists its own name
---
variants.variant("v", traits = ["a b"])  ### invalid trait name
---
variants.variant("v", traits = "a")  ### write ["a"]
---
variants.matrix([["a", "b"], ["b"]], roles = ROLES)  ### the matrix has the trait "b" twice
---
variants.matrix([["a"], []], roles = ROLES)  ### dimension 2 of the matrix is empty
---
variants.matrix([], roles = ROLES)  ### a matrix needs from 1 to
---
variants.matrix(["a", "b"], roles = ROLES)  ### write [["a", "b"]]
---
variants.matrix(TWO, roles = ROLES, skip = [["free", "relaese"]])  ### skip matches nothing: the matrix has no "relaese" (did you mean "release"?)
---
variants.matrix(TWO, roles = ROLES, skip = [["free", "paid"]])  ### no combination has both "free" and "paid"
---
variants.matrix(TWO, roles = ROLES, skip = [[]])  ### skip leaves out every combination
---
variants.matrix([["a", "aB"], ["bC", "c"]], roles = ROLES)  ### the combinations (a, bC) and (aB, c) are both named aBC
---
variants.matrix([["d%dv%d" % (d, v) for v in range(10)] for d in range(30)], roles = ROLES)  ### passes the limit of 100000 compile units
---
variants.when_finalized(lambda view: variants.matrix(TWO, roles = ROLES))  ### variants are finalized
---
model.element("own", model.Set, src_dirs = ["{trait}"])  ### own has no variant
---
load("@vsgen//starlark/adapters:switch.star", "switch")
variants.matrix(TWO, roles = ROLES)
switch("lib", {":c": "debug"})  ### the trait debug fits several variants; name one of: freeDebug, paidDebug
---
variants.matrix(TWO, roles = ROLES)
variant_sources.defaults(sets = {"c": {"import_root": "../up"}})  ### as "//dir"
---
variants.matrix(TWO, roles = ROLES)
variant_artifacts.slot("tests", "test", each = ["*"])  ### no adapter to run for each file
---
variant_sources.when_finalized(lambda ctx: ctx.target("x", name = "x", attrs = {"deps": [variant_dep("//a")]}))  ### belongs to no variant
---
load("@vsgen//starlark/adapters:bundle.star", "bundle")
bundle("b", {"../up": ["x"]})  ### must be a path inside the bundle
---
load("@vsgen//starlark/adapters:bundle.star", "bundle")
bundle("b", {".": "x"})  ### want a list
