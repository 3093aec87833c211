# The dialect, and the stages of a package.
load("//:checks.star", "eq")
---
# checks: 5
total = 0
for n in [1, 2, 3]:
    if n > 1:
        total += n
eq(total, 5)
eq(vsgen.package_name(), "pkg")
eq(json.decode(json.encode(struct(a = [1]))), {"a": [1]})
eq(type(select({":a": [1]}) + [2]), "concatenation")
eq([3 * "a", [0] * 2, "%s!" % ("x",), "-".join(["a", "b"]), "{}".format(1), 7 % 4], ["aaa", [0, 0], "x!", "a-b", "1", 3])
---
while True:  ### does not support while loops
    pass
---
def f(n):
    return f(n)  ### called recursively
f(1)
---
variant.layers("main")  ### did you mean
---
variants.layer("main")  ### did you mean .layers?
---
x = glob(["*.ts"])  ### vsgen lists the files itself
---
x = = 1  ### syntax error
---
load("//tools:absent.star", "x")  ### cannot load tools/absent.star: there is no such file
---
load("//:../outside.star", "x")  ### leaves the workspace
---
load("tools/web.star", "x")  ### such as "//tools:web.star"
---
load("@rules_cc//cc:defs.bzl", "cc_library")  ### reads no other repositories
---
load("@vsgen//starlark/adapters:pyton.star", "python")  ### It ships: bundle.star, cc.star, command.star, configure_file.star, java.star, node.star, npm.star
---
variant_sources.defaults(adapter = cc.library)  ### Load it first: load("@vsgen//starlark/adapters:cc.star", "cc")
---
cc_library(name = "x")  ### Write a rule in the build file
---
# += and |= behave as ever on real values.
# checks: 1
items, pair, table, text, members = [1], (1,), {"a": 1}, "a", set([1])
same_items, same_table = items, table
items += (2,)
pair += (2,)
table |= {"b": 2}
text += "b" + text
members |= set([2])
eq((same_items, pair, same_table, text, members), ([1, 2], (1, 2), {"a": 1, "b": 2}, "aba", set([1, 2])))
---
x = 1
x += [2]  ### unknown binary op: int + list
---
load("//:checks.star", "eqq")  ### did you mean eq?
---
# Callbacks run by stage, in order, and at once when their stage has come.
# checks: 1
order = []
def last(_):
    order.append("artifacts")
    variants.when_finalized(lambda _: order.append("replayed"))
    variant_sources.when_finalized(lambda _: order.append("replayed too"))
    variant_artifacts.when_finalized(lambda _: order.append("and again"))
    eq(order, ["defaults", "variants 1", "variants 2", "sources", "artifacts", "replayed", "replayed too", "and again"])
variant_artifacts.when_finalized(last)
variant_sources.when_finalized(lambda _: order.append("sources"))
variants.when_finalized(lambda _: order.append("variants 1"))
variants.when_finalized(lambda _: order.append("variants 2"))
variants.defaults(lambda: fail("only the last one runs"))
variants.defaults(lambda: order.append("defaults"))
---
variants.when_finalized("not a function")  ### got string, want a function
---
def no_parameters():  ### accepts no arguments
    pass
variants.when_finalized(no_parameters)
---
vsgen.options(srcs = "globs")  ### srcs must be "list" or "glob"
---
vsgen.options(visibility = ["public"])  ### "public" is not a label
---
x = [select({":a": ["b"]})]
variant_sources.defaults(attrs = {"copts": x})  ### join it to the list with +
---
x = select({":a": select({":b": 1})})  ### no select() inside another
---
x = select({})  ### at least one condition
---
x = select({":a": 1}) + [1]  ### cannot add select and list
---
# A list can be added to itself.
# checks: 1
x = [1]
x += x
eq(x, [1, 1])
---
variant_sources.layr("main")  ### variant_sources has no .layr (did you mean .layer?)
---
load("//conv.star", "x")  ### such as "//:conv.star"
