# The closed core.
load("//:checks.star", "eq")
---
# Order is free, repeats are harmless, and calls merge.
# checks: 4
variants.variant("b", roles = {"test": ["main", "test", "main"]})
variants.variant("b", roles = {"test": ["main"], "production": ["main"]})
variants.variant("a")
variants.layers("test", "main", "main")
variants.roles("test", "production")
variants.roles("test")
variants.defaults(lambda: fail("a variant was declared"))
def check(view):
    eq(view.variants, ["a", "b"])
    eq(view.layers, ["main", "test"])
    eq(view.roles, ["production", "test"])
    eq([(e.variant, e.role, e.layer) for e in view.entries], [("b", "production", "main"), ("b", "test", "main"), ("b", "test", "test")])
variants.when_finalized(check)
---
# checks: 1
def fallback():
    variants.layers("main")
    variants.roles("production")
    variants.variant("only", roles = {"production": ["main"]})
variants.defaults(fallback)
variants.when_finalized(lambda view: eq(view.variants, ["only"]))
---
# All bad references are reported together, each where it was written.
variants.layers("main")
variants.roles("production")
variants.variant("a", roles = {"production": ["mian"]})  ### layer "mian" is not declared (did you mean "main"?)
variants.variant("b", roles = {"prod": ["main"]})  ### role "prod" is not declared
---
variants.layers("two words")  ### invalid layer name "two words"
---
variants.roles("_x")  ### invalid role name
---
variants.variant("")  ### invalid variant name
---
variants.layers(["main", "test"])  ### put * before the list
---
variants.variant("a", roles = {"production": "main"})  ### write ["main"]
---
variants.variant("a", roles = ["production"])  ### want a dict from roles to layers
---
variants.when_finalized(lambda _: variants.layers("late"))  ### cannot declare a layer: variants are finalized
---
variants.when_finalized(lambda _: variants.roles("late"))  ### cannot declare a role: variants are finalized
---
variant_sources.when_finalized(lambda _: variants.variant("late"))  ### cannot declare a variant: variants are finalized
---
variants.when_finalized(lambda _: variants.defaults(lambda: None))  ### its turn has passed
---
variants.when_finalized(lambda view: view.layers.append("x"))  ### frozen list
