"""A file that is made from a template, with values that selectors set."""

_RULES = "@vsgen//rules:defs.bzl"

# buildifier: disable=name-conventions
_ConfiguredFile = model.type("ConfiguredFile", extends = model.Set, props = {
    "defined": prop.list(prop.string(), doc = "Variables whose value is 1."),
    "values": prop.dict(prop.string(), doc = "The other variables."),
})

def configure_file(name, template, out, at_only = False, copy_only = False):
    """Makes each set with some name hold one generated file.

    Args:
      name: The sets'. A unit gets the file by having such a set, whose defined and values fill in the template.
      template: A file in the syntax of CMake's configure_file.
      out: The path of the file to make. Where variants have other values, it must hold {variant}.
      at_only: Whether to leave ${NAME} as it is.
      copy_only: Whether to replace nothing.
    """
    variant_sources.language(name, type = _ConfiguredFile, srcs = [out])

    def declare(ctx):
        made = {}
        for unit in ctx.compile_units.units:
            s = ctx.source_sets.source_set(unit).get()
            if name not in s.sets:
                continue
            found = s.sets[name]
            path, filling = found.srcs[0], {"defined": sorted(found.defined), "values": dict(sorted(found.values.items()))}
            if path not in made:
                made[path] = (s.name, filling)
                attrs = filling | {"at_only": at_only or None, "copy_only": copy_only or None, "out": path, "template": template}
                ctx.target("vs_configure_file", name = s.name + "_" + name, bzl = _RULES, attrs = attrs)
            elif made[path][1] != filling:
                fail("%s and %s make %s with different values: put {variant} or {layer} in its path" % (made[path][0], s.name, path))

    variant_artifacts.when_finalized(declare)
