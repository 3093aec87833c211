# What a rule has read of another element stays true.
load("//:checks.star", "eq")

variants.layers("main")
variants.roles("production")
variants.variant("v", roles = {"production": ["main"]})

Names = model.type("Names", props = {"all": prop.list(prop.string())})
Binary = model.type("Binary", props = {
    "os": prop.string(), "note": prop.string(), "tasks": Names, "given": Names, "inputs": prop.list(prop.ref(model.Set)),
})
Component = model.type("Component", props = {
    "version": prop.string(), "flags": prop.dict(prop.string()), "sources": prop.map(model.Set), "binaries": prop.map(Binary),
})
model.element("lib", Component, version = "1", flags = {"a": "x"}, sources = ["c"], binaries = ["debug"])

def take(b, sources):
    b.inputs.extend(sources.values())
---
model.rule("lib.binaries.debug.tasks", inputs = [".owner.given"], finalize = lambda tasks, given: tasks.all.extend(given.all))
model.each(Binary, finalize = lambda b: b.given.all.append("late"))  ### the finalize phase of model.rule(lib.binaries.debug.tasks) for lib.binaries.debug.tasks has already read it
---
# An input may be a map or a value of an owner that is still being configured.
# checks: 1
model.each(Binary, inputs = [".owner.sources"], finalize = take)
model.each(Binary, inputs = [".owner.version"], configure = lambda b, version: b.configure(note = version))
model.each(Binary, validate = lambda b: eq(([s.path for s in b.inputs], b.note), (["lib.sources.c"], "1")))
---
model.each(Binary, inputs = [".owner.sources"], finalize = lambda b, sources: None)
model.rule("lib", finalize = lambda c: c.sources.create("gen"))  ### cannot change lib.sources
---
model.each(Binary, finalize = lambda b: take(b, b.owner.sources))
model.rule("lib", finalize = lambda c: c.sources.pop("c"))  ### cannot change lib.sources
---
model.each(Binary, configure = lambda b: b.configure(note = b.owner.version))
model.rule("lib", finalize = lambda c: c.configure(version = "2"))  ### the finalize phase of model.rule(lib) for lib cannot change lib.version
---
# A write is no error while all that was read stays as it is.
# checks: 1
model.each(Binary, configure = lambda b: b.configure(note = b.owner.version + b.owner.flags["a"] + b.owner.flags.get("b", "-") + b.owner.sources["c"].name))
model.rule("lib", finalize = lambda c: c.configure(version = "1", flags = {"c": "y"}, sources = ["gen"]))
model.each(Binary, validate = lambda b: eq(b.note, "1x-c"))
---
model.each(Binary, configure = lambda b: "b" in b.owner.flags)
model.rule("lib", finalize = lambda c: c.flags.update(b = "y"))  ### cannot change lib.flags
---
model.each(Binary, inputs = [".owner"], finalize = lambda b, owner: None)  ### Name only the property that you need
---
model.element("other", Component, binaries = ["debug"])  ### Nothing is set yet in the rules phase
model.rule("other", rules = lambda c: c.binaries.values())
---
model.element("count", Names)
model.rule("count", finalize = lambda count: count.all.extend([c.name for c in model.all(Component)]))
variant_sources.when_finalized(lambda _: (model.get("count"), model.element("late", Component)))  ### has already listed the elements of type Component
---
variant_sources.late_configuration_policy("allow")
model.rule("lib", inputs = ["source_sets.vMain.outputs"], finalize = lambda c, outputs: None)
variant_sources.when_finalized(lambda _: (model.get("lib"), variant_sources.variant("v", outputs = ["js"])))  ### has already read it
---
# The values that create is given come before the child's configure, however late it is made.
# checks: 2
model.rule("lib", configure = lambda c: c.binaries.create("early", os = "linux"), finalize = lambda c: c.binaries.create("late", os = "linux"))
model.each(Binary, defaults = lambda b: b.configure(os = "any"), configure = lambda b: b.configure(note = "for " + b.os))
model.each(Binary, where = lambda b: b.name != "debug", validate = lambda b: eq(b.note, "for linux"))
---
model.extend(model.SourceSet, tasks = Names, given = Names)
model.rule("source_sets.vMain.tasks", inputs = [".owner.given"], configure = lambda tasks, given: None)  ### unit("v", "main") for source_sets.vMain may still configure it
variant_sources.unit("v", "main", given = {"all": ["x"]})
