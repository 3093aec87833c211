# The names of targets.
load("//:checks.star", "eq")

variants.layers("bar", "variantBar", "variantBar2", "jsLib")
variants.roles("p", "a_p")

def names(want):
    variant_sources.when_finalized(lambda ctx: eq([ctx.source_sets.source_set(u).name for u in ctx.compile_units.units], want))
---
# checks: 1
variants.variant("web", roles = {"p": ["jsLib"]})
names(["webJsLib"])
---
variants.variant("foo", roles = {"p": ["variantBar"]})
variants.variant("fooVariant", roles = {"p": ["bar"]})  ### compile units (foo, variantBar) and (fooVariant, bar) are both named fooVariantBar
---
# checks: 1
variants.variant("fooVariant", roles = {"p": ["bar"]})
variants.variant("foo", roles = {"p": ["variantBar"]})
variants.when_finalized(lambda _: variant_sources.naming_policy("resolve"))
names(["fooVariantBar", "fooVariantBar2"])
---
# A name that another unit has by right is skipped.
# checks: 1
variants.variant("fooVariant", roles = {"p": ["bar"]})
variants.variant("foo", roles = {"p": ["variantBar", "variantBar2"]})
variant_sources.naming_policy("resolve")
variant_sources.naming_policy(projection = lambda variant, _: variant)
names(["fooVariantBar", "fooVariantBar2", "fooVariantBar3"])
---
variants.variant("x", roles = {"a_p": ["bar"]})
variants.variant("x_a", roles = {"p": ["bar"]})  ### role projections (x, a_p) and (x_a, p) are both named x_a_p
---
# checks: 1
variants.variant("x", roles = {"a_p": ["bar"]})
variants.variant("x_a", roles = {"p": ["bar"]})
variant_sources.naming_policy("resolve")
variant_sources.when_finalized(lambda ctx: eq([p.name for p in ctx.role_projections.projections], ["x_a_p", "x_a_p2"]))
---
# checks: 2
variants.variant("web", roles = {"p": ["bar"]})
variant_sources.naming_policy(unit = lambda variant, layer: layer + "." + variant, projection = lambda variant, _: variant)
variant_sources.naming_policy("resolve")
names(["bar.web"])
variant_sources.when_finalized(lambda _: eq(model.get("source_sets.bar.web").layer, "bar"))
---
variants.variant("web", roles = {"p": ["bar"]})  ### compile unit (web, bar) and role projection (web, p) are both named web
variant_sources.naming_policy("resolve", unit = lambda variant, _: variant, projection = lambda variant, _: variant)
---
variants.variant("web", roles = {"p": ["bar"]})
variant_sources.naming_policy(unit = lambda variant, layer: variant + ":" + layer)  ### cannot name a target
---
variants.variant("web", roles = {"p": ["bar"]})
variant_sources.naming_policy(unit = lambda variant, layer: None)  ### returned NoneType
---
variant_sources.when_finalized(lambda _: variant_sources.naming_policy("resolve"))  ### names are computed
---
variant_sources.naming_policy("number")  ### Choose one of: fail, resolve.
---
variants.variant("web", roles = {"p": ["bar"]})
variant_artifacts.slot("p", "p")  ### role projection (web, p) and slot (web, p) are both named web_p
---
variants.variant("web", roles = {"p": ["bar"]})
def adapter(ctx, s):
    ctx.target("filegroup", name = s.name)
    ctx.target("filegroup", name = "web_p")  ### role projection (web, p) and a target of the adapter of webBar are both named web_p
variant_sources.defaults(adapter = adapter)
