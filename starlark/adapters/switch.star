"""One name for whichever variant fits the configuration."""

_DEFAULT = "//conditions:default"

def _incompatible(ctx, name):
    """Declares a target that //... skips. Asked for by name, it fails with the names that are given here."""
    setting, constraint, target = name + "_support", name + "_needs_one_of_its_conditions", name + "_has_no_variant"
    ctx.target("constraint_setting", name = setting)
    ctx.target("constraint_value", name = constraint, attrs = {"constraint_setting": ":" + setting})
    ctx.target("genrule", name = target, attrs = {"cmd": "false", "outs": [target + ".none"], "target_compatible_with": [":" + constraint]})
    return ":" + target

# From the kind of a unit's target to that of a library which stands for several, and its attribute for them.
_LIBRARIES = {
    "cc_library": ("cc_library", "deps"),
    "java_library": ("java_library", "exports"),
    "objc_library": ("cc_library", "deps"),
    "py_library": ("py_library", "deps"),
}

def _library_over(ctx, name, units):
    """Returns the label of one library that has some targets, or None unless all are libraries of one language."""
    kinds = {_LIBRARIES.get(unit.kind): True for unit in units}
    if len(kinds) != 1 or None in kinds:
        return None
    if len(units) == 1:
        return ":" + units[0].name
    kind, attr = kinds.keys()[0]
    bzl = units[0].bzl and units[0].bzl.replace(units[0].kind, kind)
    ctx.target(kind, name = name, bzl = bzl, attrs = {attr: [":" + unit.name for unit in units]})
    return ":" + name

def switch(name, conditions, role = "production", slot = None, attrs = {}, library = None):
    """Declares an alias that selects a role of a variant, or one of its slots.

    Args:
      name: The alias.
      conditions: From a condition to a variant, or to a trait that one variant has. A condition is
        a config_setting, "//conditions:default",
        a constraint value of @platforms, or a tuple of any constraint values that must all hold.
      role: The role that is chosen, unless slot is given.
      slot: The name of the slot to choose.
      attrs: More attributes of the alias.
      library: Whether it is a library if the role's units are, for C, Python or Java. Otherwise it is the
        role's projection. The default is True for the roles production and test.
    """
    conditions, attrs = dict(conditions), dict(attrs)

    def variant_of(ctx, word):
        if word in ctx.variants.variants:
            return word
        matches = [variant for variant in ctx.variants.variants if word in ctx.variants.traits(variant)]
        if len(matches) > 1:
            fail("switch %s: the trait %s fits several variants; name one of: %s" % (name, word, ", ".join(matches)))
        if not matches:
            fail("switch %s: %r is no variant or trait; the variants are: %s" % (name, word, ", ".join(ctx.variants.variants)))
        return matches[0]

    def target_of(ctx, word):
        variant = variant_of(ctx, word)
        if slot:
            offered = {found.slot: found.name for found in ctx.slots.for_variant(variant)}
        else:
            offered = {found.role: found.name for found in ctx.role_projections.for_variant(variant)}
        if (slot or role) not in offered:
            what = "slot" if slot else "role"
            fail("switch %s: variant %s has no %s %r; it has: %s" % (name, variant, what, slot or role, ", ".join(offered) or "none"))
        return ":" + offered[slot or role]

    def setting_of(ctx, condition):
        if type(condition) == "string" and not condition.startswith("@platforms//"):
            return condition

        # On Bazel 4 an alias cannot select on a constraint value directly.
        constraints = [condition] if type(condition) == "string" else list(condition)
        setting = "_".join([name, "is"] + [label.replace(":", "/").split("/")[-1] for label in constraints])
        ctx.target("config_setting", name = setting, attrs = {"constraint_values": constraints})
        return ":" + setting

    def actual(branches):
        return select(branches, no_match_error = "no variant of //%s:%s fits this configuration" % (vsgen.package_name(), name))

    def use_libraries(ctx, branches):
        targets = {target.name: target for target in ctx.targets}
        libraries = {}
        for found in ctx.role_projections.for_role(role):
            if ":" + found.name in branches.values():
                units = [targets[ctx.source_sets.source_set(unit).name] for unit in ctx.role_projections.units(found)]
                libraries[":" + found.name] = _library_over(ctx, "%s_of_%s" % (name, found.variant), units)
        if any(libraries.values()):
            targets[name].configure({"actual": actual({key: libraries.get(label) or label for key, label in branches.items()})})

    def declare(ctx):
        branches = {setting_of(ctx, condition): target_of(ctx, variant) for condition, variant in conditions.items()}
        if _DEFAULT not in branches:
            branches[_DEFAULT] = _incompatible(ctx, name)
        ctx.target("alias", name = name, attrs = attrs | {"actual": actual(branches)})

        # The kinds of the units are known only once their adapters have run.
        if conditions and not slot and (role in ["production", "test"] if library == None else library):
            variant_sources.when_adapted(lambda ctx: use_libraries(ctx, branches))

    variant_artifacts.when_finalized(declare)
