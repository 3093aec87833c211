# Rules, phases and inputs.
load("//:checks.star", "eq")

variants.layers("main", "test")
variants.roles("production")
variants.variant("web", roles = {"production": ["main", "test"]})

Box = model.type("Box", props = {"n": prop.int(default = 0), "log": prop.list(prop.string())})
model.extend(Box, next = prop.ref(Box))
log = []

def logs(text):
    return lambda *_: log.append(text)

def at_end(want):
    model.rule(model.element("end", model.type("End")), validate = lambda _: eq(log, want))

def then(fn):
    variant_sources.when_finalized(lambda _: fn())
---
# checks: 1
is_main = lambda s: s.layer == "main"
model.each(model.SourceSet, where = is_main, validate = logs("validate"), finalize = logs("finalize"), configure = logs("configure"), defaults = logs("defaults"), rules = logs("rules"))
variant_sources.layer("main", logs("selector"))
variant_sources.layer_rule("main", logs("layer rule"))
variant_sources.defaults(lambda s: is_main(s) and log.append("variant_sources.defaults"))
model.each(model.SourceSet, where = lambda s: s.layer == "test", validate = lambda _: eq(log, [
    "rules", "defaults", "variant_sources.defaults", "layer rule", "configure", "selector", "finalize", "validate",
]))
---
# A new child catches up at once, and is finalized before its owner.
# checks: 1
model.each(model.Set, defaults = logs("set defaults"), configure = logs("set configure"), finalize = logs("set finalize"))
def add(s):
    s.configure(sets = ["ts"])
    log.append("added")
variant_sources.unit("web", "main", add)
model.rule("source_sets.webMain", finalize = logs("owner finalize"))
at_end(["set defaults", "set configure", "added", "set finalize", "owner finalize"])
---
# A rule runs once for an element, however many references lead to it, and
# reaches elements that come later.
# checks: 1
model.each(Box, configure = lambda box: log.append(box.name))
model.element("shared", Box)
model.element("a", Box, next = model.ref("shared"))
then(lambda: model.element("b", Box, next = model.ref("shared")))
model.rule("a", inputs = ["shared", "b.next"], finalize = lambda *_: None)
at_end(["shared", "a", "b"])
---
# Inputs are finished on demand, and may lead through references.
# checks: 1
def add(box, other):
    box.n += other.n
model.element("a", Box, n = 1)
model.element("b", Box, next = model.ref("c"))
c = model.element("c", Box, n = 10)
model.rule("a", inputs = ["b.next"], configure = add)
model.rule(c, inputs = [model.element("d", Box, n = 100)], finalize = add)
then(lambda: eq(model.get("a").n, 111))
---
# One function may be under way for two elements.
# checks: 1
def count(box):
    box.n = 1 + (box.next.n if box.next else 0)
model.each(Box, finalize = count)
model.element("a", Box, next = model.ref("b"))
model.element("b", Box, next = model.ref("c"))
model.element("c", Box)
then(lambda: eq([box.n for box in model.all(Box)], [3, 2, 1]))
---
# rules binds further rules relative to its subject.
# checks: 1
model.extend(model.SourceSet, box = Box)
def copy(box, ts):
    box.log = ts.src_dirs
def bind(s):
    model.rule(s.box, inputs = [s.path + ".sets.ts"], finalize = copy)
model.each(model.SourceSet, rules = bind)
variant_sources.defaults(sets = {"ts": ["{layer}"]})
then(lambda: eq([list(box.log) for box in model.all(Box)], [["main"], ["test"]]))
---
# A path is bound when its element comes to exist, also through a reference.
# checks: 1
model.rule("source_sets.webMain.sets.ts", configure = logs("set"))
model.rule("a.next", finalize = lambda box: log.append(box.name))
variant_sources.defaults(sets = ["ts"])
model.element("a", Box, next = model.ref("b"))
model.element("b", Box)
at_end(["b", "set"])
---
# model.all finishes only what can hold the type.
# checks: 2
model.element("a", Box)
variant_sources.defaults(logs("materialized"))
then(lambda: eq([box.name for box in model.all(Box)], ["a"]))
then(lambda: eq(log, []))
---
model.element("a", Box)
model.element("b", Box)
model.element("c", Box)
model.rule("a", inputs = ["b"], configure = logs(""))
model.rule("b", configure = lambda _: model.get("c"))
model.rule("c", inputs = ["a"], configure = logs(""))  ### cycle between elements: a -> b -> c -> a
---
a = model.element("a", Box)
model.rule(a, inputs = [a], configure = logs(""))  ### cycle between elements: a -> a
---
model.element("a", Box)
model.rule("a", inputs = [None], configure = logs(""))  ### the rule for a: inputs[0]: got None
---
model.element("a", Box)
model.element("b", Box)
model.rule("a", inputs = ["b.next.next"], configure = logs(""))  ### no element at b.next.next: the reference b.next is not set
---
model.element("a", Box)
then(lambda: model.get("a.n"))  ### a.n is a int, not an element
---
model.rule("source_sets.webMian", configure = logs(""))  ### did you mean "source_sets.webMain"?
---
model.rule("source_sets.webMain.sets.absent", configure = logs(""))  ### source_sets.webMain.sets has no "absent"
---
model.get("source_sets.webMain")  ### only after variants are finalized
---
variants.when_finalized(lambda _: model.all(model.Set))  ### only after variants are finalized
---
model.element("a", Box).n  ### cannot read a yet
---
model.each(Box)  ### no phase is given
---
model.each(Box, finalise = logs(""))  ### did you mean "finalize"?
---
model.each(model.SourceSet, where = lambda s: s.outputs, configure = logs(""))  ### where and rules see identity and structure, but no values
---
model.each(model.SourceSet, rules = lambda s: s.attrs)  ### but no values
---
model.each(model.SourceSet, rules = lambda s: s.configure(outputs = ["js"]))  ### only look at identity and structure
---
model.element("a", Box)
model.element("b", Box)
model.rule("a", inputs = ["b"], configure = lambda _, b: b.log.append("x"))  ### a Box is read-only outside
---
model.element("a", Box)
model.each(Box, validate = lambda box: box.log.append("x"))  ### validators and adapters only read
---
model.element("a", Box)
model.each(Box, validate = lambda _: variant_sources.defaults(outputs = ["js"]))  ### validators and adapters cannot configure anything
---
model.element("a", Box)
model.each(Box, validate = lambda _: model.element("b", Box))  ### cannot configure anything
---
# Every validator gets its turn.
model.element("a", Box)
model.each(Box, validate = lambda _: fail("first"))  ### This was found by validating a.
model.each(Box, validate = lambda _: fail("second"))  ### second
---
variant_sources.late_configuration_policy("allow")
def late():
    model.get("source_sets.webMain")
    model.each(model.SourceSet, configure = logs(""))  ### model.each(SourceSet) comes too late for source_sets.webMain, which has passed its configure phase
then(late)
---
model.element("a", Box)
model.rule("a", finalize = lambda box: model.rule(box, defaults = logs("")))  ### has passed its defaults phase
---
# A validator is never late.
# checks: 1
model.element("a", Box)
then(lambda: model.rule(model.get("a"), validate = lambda box: eq(box.n, 0)))
---
# A rule's error is not lost with a caller that passes over it.
box = model.element("a", Box)
model.rule(box, configure = lambda _: fail("boom"))  ### boom
then(lambda: hasattr(box, "n"))
---
box = model.element("a", Box)
getattr(box, "n", 0)  ### cannot read a yet
---
model.element("a", Box)
model.each(Box, validate = lambda box: box.n > 0)  ### returned False, which rejects nothing
---
model.element("old", Box)
model.element("new", Box)
model.element("a", Box, next = model.ref("old"))
model.rule("a", inputs = ["a.next"], configure = logs(""))
model.rule("a", finalize = lambda box: box.configure(next = model.ref("new")))  ### has already read it
---
# Assigning to a child takes it back to its defaults. Its rules stay bound.
# checks: 2
model.extend(model.SourceSet, box = Box)
model.each(Box, defaults = lambda box: box.log.append("default"))
model.each(model.SourceSet, where = lambda s: s.layer == "main", rules = lambda s: model.rule(s.box, finalize = logs("bound")))
variant_sources.defaults(box = {"n": 5, "log": ["gone"]})
def assign(s):
    s.box = {"log": ["assigned"]}
variant_sources.layer("main", assign)
then(lambda: eq([(box.n, list(box.log)) for box in model.all(Box)], [(0, ["default", "assigned"]), (5, ["default", "gone"])]))
at_end(["bound"])
---
# where sees the structure as it is at each phase.
# checks: 1
variant_sources.layer("main", sets = ["ts"])
model.each(model.SourceSet, where = lambda s: "ts" in s.sets, defaults = logs("too early"), finalize = lambda s: log.append(s.name))
at_end(["webMain"])
---
# Whatever is read first, rules are bound in time: by a rules phase, or through a reference.
# checks: 2
def add(n):
    return lambda box: box.configure(n = box.n + n)
model.element("a", Box, next = model.ref("b"))
model.element("b", Box)
model.rule("a.next", configure = add(10))
model.each(model.SourceSet, rules = lambda _: model.rule("b", configure = add(1)))
then(lambda: eq(model.get("a.next").n, 12))
then(lambda: model.each(model.SourceSet, rules = logs("still in time")))
at_end(["still in time"] * 2)
