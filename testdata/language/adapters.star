# Adapters, slots and variant_dep, as far as one package can tell.
load("//:checks.star", "eq")

variants.layers("main", "test")
variants.roles("production", "test")
variants.variant("web", roles = {"production": ["main"], "test": ["main", "test"]})
variants.variant("cli", roles = {"production": ["main"]})
variant_sources.defaults(sets = ["ts"])

def adapt(fn):
    variant_sources.unit("web", "main", adapter = fn)

def returning(outputs):
    def adapter(ctx, s):
        ctx.target("filegroup", name = s.name)
        return outputs
    return adapter
---
# Used units are adapted first.
# checks: 1
def adapter(ctx, s):
    ctx.target("filegroup", name = s.name)
    if s.layer == "main" and s.variant == "web":
        eq([(used.name, ctx.outputs(used)["jar"]) for used in ctx.uses(s)], [("webTest", ":webTest")])
    return {"jar": ":" + s.name, "extra": struct(ignored = True)}
variant_sources.defaults(adapter = adapter, outputs = ["jar"])
variants.variant("web", roles = {"production": ["test"]})
variant_sources.layer("main", uses = ["test"])
---
variant_sources.defaults(adapter = "cc_library")  ### got string, want a function
---
variant_sources.defaults(adapter = lambda ctx, s: None)  ### declared no target named cliMain
---
variant_sources.defaults(adapter = returning({"js": ":x"}), outputs = ["js", "dts"])  ### does not supply the output "dts"
---
variant_sources.defaults(adapter = returning({"js": 1}), outputs = ["js"])  ### returned no label for the output "js" of cliMain
---
variant_sources.defaults(adapter = returning({"js": "x"}), outputs = ["js"])  ### returned a bad output "js"
---
variant_sources.defaults(adapter = returning([":x"]))  ### Return None, or a dict
---
adapt(lambda ctx, s: [f for f in ctx.files(s)])  ### files value is not iterable
---
adapt(lambda ctx, s: ctx.files("webMain"))  ### want an element
---
adapt(lambda ctx, s: s.outputs.append("js"))  ### validators and adapters only read
---
adapt(lambda ctx, s: ctx.target("evil()\nrule", name = s.name))  ### cannot be the kind of a rule
---
adapt(lambda ctx, s: ctx.target("rule", name = "a b"))  ### without white space
---
adapt(lambda ctx, s: ctx.target("rule", name = s.name, bzl = "defs.bzl"))  ### bzl: "defs.bzl" is not a label
---
adapt(lambda ctx, s: ctx.target("rule", name = s.name, attrs = {"if": 1}))  ### cannot name an attribute
---
adapt(lambda ctx, s: [ctx.target("rule", name = s.name) for _ in range(2)])  ### target webMain is declared twice
---
adapt(lambda ctx, s: ctx.outputs(s))  ### its adapter is waiting for this one
---
adapt(lambda ctx, s: ctx.target("rule", name = s.name, attrs = {"size": "small"}))
variant_sources.defaults(attrs = {"size": ["large"]})  ### do not fit its target
---
variant_artifacts.slot("dist", "production", outputs = ["jss"])  ### names the output "jss", which no unit of role "production" has (did you mean "js"?)
variant_sources.defaults(outputs = ["js"], adapter = returning({"js": ":x"}))
---
variant_artifacts.slot("dist", "production", outputs = ["js"])  ### declare but no adapter supplies
variant_sources.defaults(outputs = ["js"])
---
variant_artifacts.slot("dist", "production", sets = ["resources"])  ### names the set "resources"
---
variant_artifacts.slot("dist", "prod")  ### role "prod" is not declared
variant_artifacts.slot("tests", "test", variants = ["cli"])  ### which has no role "test"
variant_artifacts.slot("other", "test", variants = ["wbe"])  ### variant "wbe" is not declared
---
variant_artifacts.slot("test", "test")  ### call it "tests"
---
variant_artifacts.slot("dist", "production", sets = ["ts"], duplicates = "ignore")  ### is not one of ["fail", "override"]
---
variant_artifacts.slot("dist", "production")  ### warning: slot "dist" is an empty directory
---
variant_artifacts.slot("dist", "production", sets = ["ts"])
variant_artifacts.slot("tests", "test", sets = ["ts"])  ### variant "web" has several slots, and none is marked primary
---
variant_artifacts.slot("dist", "production", sets = ["ts"], primary = True)
variant_artifacts.slot("tests", "test", sets = ["ts"], primary = True)  ### several slots that are marked primary
---
# checks: 3
variant_artifacts.slot("dist", "production", sets = ["ts"], primary = True)
def more(ctx):
    eq(ctx.slots.primary("web").name, "web_dist")
    variant_artifacts.slot("tests", "test", sets = ["ts"])
    eq([slot.name for slot in ctx.slots.for_variant("web")], ["web_dist", "web_tests"])
    eq(ctx.slots.primary("cli").get().sets, ["ts"])
variant_artifacts.when_finalized(more)
---
variant_artifacts.slot("dist", "production", sets = ["ts"])
def more(ctx):
    ctx.slots.primary("web")
    variant_artifacts.slot("tests", "test", sets = ["ts"], primary = True)  ### would change the primary slot of variant "web", which is fixed
variant_artifacts.when_finalized(more)
---
variant_sources.defaults(deps = [variant_dep("libs/core")])  ### is not a package of this workspace
---
variant_sources.defaults(deps = [variant_dep("//libs/core:core")])  ### without a target's name
---
variant_sources.defaults(attrs = {"data": variant_dep("//libs/core")})  ### belongs in a list
---
load("@vsgen//starlark/adapters:python.star", "python")
variant_artifacts.slot("app", "production", adapter = python.binary)  ### needs the file to start from
---
load("@vsgen//starlark/adapters:java.star", "java")
variant_artifacts.slot("app", "production", adapter = java.binary)  ### add attrs = {"main_class"
---
load("@vsgen//starlark/adapters:command.star", "command")
variant_sources.defaults(adapter = command.adapter("true"))  ### nothing for it to write
---
load("@vsgen//starlark/adapters:switch.star", "switch")
switch("any", {":a": "cli"}, role = "test")  ### variant cli has no role "test"; it has: production
---
load("@vsgen//starlark/adapters:typescript.star", "typescript")
variant_sources.defaults(adapter = typescript.tsc(":tsc"), ts = {"module": "comonjs"})  ### did you mean "commonjs"?
---
load("@vsgen//starlark/adapters:typescript.star", "typescript")
variant_sources.defaults(adapter = typescript.tsc)  ### If it makes adapters, as typescript.tsc does, call it.
---
load("@vsgen//starlark/adapters:cc.star", "cc")
variant_sources.defaults(adapter = cc.binary)  ### this adapter for cc_binary is for slots, and cliMain is a unit
---
load("@vsgen//starlark/adapters:cc.star", "cc")
variant_artifacts.slot("app", "production", adapter = cc.library)  ### is for units, and cli_app is a slot
