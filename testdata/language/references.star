# Subjects and inputs that are reached by references, properties, types and relative paths.
load("//:checks.star", "eq")

Address = model.type("Address", props = {"city": prop.string(default = "?"), "log": prop.list(prop.string())})
Person = model.type("Person", props = {"address": prop.ref(Address), "cabin": Address, "note": prop.string()})
model.extend(Person, friend = prop.ref(Person))
model.extend(Address, tenant = prop.ref(Person))

def then(fn):
    variant_sources.when_finalized(lambda _: fn())

def sets(**values):
    return lambda e: e.configure(**values)

def logs(text):
    return sets(log = [text])

def note(person, value):
    person.note = str(value)
---
# The holder reads the target, which has its rule by then.
# checks: 1
home = model.element("home", Address)
model.element("person", Person)
model.rule("person", defaults = sets(address = home), finalize = lambda p: eq(p.address.city, "Oslo"))
model.rule("person.address", configure = sets(city = "Oslo"))
---
# The target is read first, and gets every phase, through a chain.
# checks: 1
model.element("home", Address)
model.element("a", Person, friend = model.ref("b"))
model.element("b", Person, friend = model.ref("c"))
model.element("c", Person, address = model.ref("home"))
bind = lambda home: model.rule(home, defaults = logs("bound"))
model.rule("a.friend.friend.address", rules = bind, defaults = logs("defaults"), configure = logs("configure"), finalize = logs("finalize"))
then(lambda: eq(model.get("home").log, ["defaults", "bound", "configure", "finalize"]))
---
# A reference to the subject's own child.
# checks: 1
model.element("person", Person)
model.rule("person", defaults = lambda p: p.configure(address = p.cabin))
model.rule("person.address", defaults = logs("defaults"), configure = logs("configure"))
then(lambda: eq(model.get("person.cabin").log, ["defaults", "configure"]))
---
# A reference to an owner, here by a relative path.
# checks: 1
model.element("person", Person, cabin = {"tenant": model.ref(".owner")})
model.rule("person.cabin.tenant", configure = sets(note = "reached"))
then(lambda: eq(model.get("person").note, "reached"))
---
# A reference that is changed during configuration takes its rules along, whichever is read first.
# checks: 1
old, new = model.element("old", Address), model.element("new", Address)
model.element("person", Person, address = old)
model.rule("person", configure = sets(address = new))
model.rule("person.address", configure = sets(city = "Oslo"))
then(lambda: eq((old.city, new.city), ("?", "Oslo")))
---
old, new = model.element("old", Address), model.element("new", Address)
model.element("person", Person, address = old)
model.rule("person.address", configure = sets(city = "Oslo"))
model.rule("person", configure = lambda p: p.address.city and p.configure(address = new))  ### a rule for that path has already run on old
---
home = model.element("home", Address)
model.element("person", Person)
model.rule("person", configure = lambda p: home.city and p.configure(address = home))
model.rule("person.address", configure = sets(city = "Oslo"))  ### Set the references on the way in defaults at the latest
---
model.element("person", Person)
model.rule("person.address", configure = sets(city = "Oslo"))  ### the reference person.address is not set
---
# A reference may name an element that a callback creates.
# checks: 1
model.element("person", Person, address = model.ref("later"))
model.rule("person.address", configure = sets(city = "Oslo"))
then(lambda: eq(model.element("later", Address).city, "Oslo"))
---
# Reading what no reference can lead to leaves their holders open.
# checks: 2
flag = model.element("flag", model.type("Flag", props = {"on": prop.bool(default = True)}))
model.element("home", Address)
model.element("person", Person)
model.rule("person.address", configure = sets(city = "Oslo"))
then(lambda: eq(flag.on, True))
then(lambda: model.rule("person", defaults = sets(address = model.ref("home"))))
then(lambda: eq(model.get("home").city, "Oslo"))
---
# Many holders that read one target do not pile up.
# checks: 1
home = model.element("home", Address)
for i in range(600):
    model.element("p%d" % i, Person, address = home)
    model.rule("p%d.address" % i, configure = logs("x"))
model.each(Person, finalize = lambda p: note(p, len(p.address.log)))
then(lambda: eq({p.note: 1 for p in model.all(Person)}, {"600": 1}))
---
# A property as an input is the finished value.
# checks: 2
model.element("home", Address, log = ["a"])
model.element("person", Person, address = model.ref("home"))
model.rule("home", finalize = sets(city = "Oslo"))
model.rule("person", inputs = ["person.address.city", "home.log"], finalize = lambda p, city, log: eq((city, log), ("Oslo", ["a"])))
model.rule("person", inputs = ["home.tenant?"], finalize = lambda *_: fail("an unset reference skips the rule"))
model.rule("person", inputs = [".cabin.city"], finalize = lambda p, city: eq(city, "?"))
---
model.element("home", Address)
model.rule(model.element("person", Person), inputs = ["home.cty"], finalize = note)  ### has no property "cty" (did you mean "city"?)
---
model.element("home", Address)
model.rule(model.element("person", Person), inputs = ["home.city.x?"], finalize = note)  ### home.city is a string, not an element
---
model.element("home", Address)
model.rule(model.element("person", Person), inputs = ["home.log"], finalize = lambda p, log: log.append("x"))  ### read-only outside
---
model.rule(model.element("person", Person), inputs = ["."], finalize = note)  ### cycle between elements: person -> person
---
# An optional input or subject is skipped where it is unset, and is there where it is set.
# checks: 1
model.element("home", Address, city = "Oslo")
model.element("a", Person, address = model.ref("home"))
model.element("b", Person, friend = model.ref("a"))
model.each(Person, inputs = [".friend.address.city?"], configure = note)
model.rule("a.friend.address?", configure = sets(city = "never"))
then(lambda: eq([p.note for p in model.all(Person)], [None, "Oslo"]))
---
model.element("a", Person)
model.each(Person, inputs = [".friend?"], configure = note)
model.rule("a", finalize = lambda p: p.configure(friend = model.ref("a")))  ### has already read it
---
# A type stands for its one element, and a view shows it so.
# checks: 2
Config = model.type("Config", props = {"level": prop.int()})
Inside = model.view("Inside", of = Config)
model.element("person", Person)
model.rule(Config, configure = sets(level = 3))
model.each(Person, inputs = [Inside], finalize = lambda p, config: eq((str(config), config.level), ("<Inside config>", 3)))
model.rule(Address, validate = lambda address: eq(str(address), "<Address person.cabin>"))
model.element("config", Config)
---
model.rule(Person, configure = sets(note = "x"))  ### the type Person stands for its one element, but there is none
---
model.element("b", Person)
model.element("a", Person)
model.rule(Person, configure = sets(note = "x"))  ### there are 2: a, b
---
model.element("home", Address)
model.rule(model.element("a", Person), inputs = [Address], finalize = note)  ### there are 2: a.cabin, home
---
model.rule(model.element("home", Address), inputs = [Person], finalize = lambda *_: None)  ### there is none
---
# One that comes after the first was taken is found too.
model.rule(model.element("a", Person), inputs = [Address], finalize = note)  ### there are 2: a.cabin, late
then(lambda: model.get("a") and model.element("late", Address))
---
# In a rules phase, relative paths start from that phase's subject.
# checks: 1
variants.layers("main")
variants.roles("production")
variants.variant("web", roles = {"production": ["main"]})
model.extend(model.SourceSet, one = Address, two = Address)
variant_sources.defaults(one = {"city": "Oslo"})
copy = lambda two, city, layer: two.configure(city = city + " " + layer)
model.each(model.SourceSet, rules = lambda _: model.rule(".two", inputs = [".one.city", ".layer"], finalize = copy))
model.each(Address, where = lambda a: a.name == "two", inputs = [".owner.two"], validate = lambda a, same: eq(same.city, "Oslo main"))
---
model.rule(".cabin", configure = logs(""))  ### the relative path .cabin has nothing to start from
---
model.rule(model.element("home", Address), inputs = [".owner"], configure = lambda *_: None)  ### has no property "owner"
---
# The inputs of a rules phase are not finished unless they are read.
# checks: 2
model.element("home", Address)
model.element("read", Address, city = "Oslo")
model.element("person", Person)
model.each(Person, inputs = ["home"], rules = lambda p, home: model.rule(home, configure = sets(city = "bound")))
model.each(Person, inputs = ["read"], rules = lambda p, read: eq(read.city, "Oslo"))
then(lambda: eq(model.get("home").city, "bound"))
---
model.each(Person, inputs = ["a", "b"], configure = note)  ### configure: note takes 2 parameters, but is called with the subject and 2 inputs
---
model.each(Person, finalize = note)  ### note takes 2 parameters, but is called with the subject
---
model.each(Person, finalize = lambda p, *, more: None)  ### lambda takes 2 parameters
---
model.each(Person, where = lambda: True, finalize = lambda p, more = 1, *rest, **others: None)  ### where: lambda takes 0 parameters
---
variant_sources.defaults(lambda: None)  ### lambda takes 0 parameters, but is called with the source set
