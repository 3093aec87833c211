"""A package of npm's, which is compiled and tested as its package.json and its tsconfig say."""

load(":common.star", "RULES", "join", "listed")
load(":node.star", "conditions_of")
load(":tsc.star", "Options", "declare_tsc", "tsconfig_files")

_CODE = ["**/*" + extension for extension in [".cjs", ".cts", ".js", ".jsx", ".mjs", ".mts", ".ts", ".tsx"]]

def _label(template, name, directory):
    return template.replace("{declared}", name).replace("{dir}", directory)

def _labels(template, requirements):
    return [_label(template, found["Name"], found["Dir"]) for found in requirements or []]

def _files(ctx, paths):
    return [found for found in [ctx.find("//" + path) for path in paths or []] if found]

def _describe(ctx, s):
    """Returns what the manifests say of a unit, and warns if it lacks the source of an entry point."""
    conditions = ctx.conditions(s)
    unit = ctx._npm_unit(s.ts.tsconfig_for, " ".join(conditions))
    if unit["Entries"] and "production" in s.roles:
        held = [join(vsgen.package_name(), file.path) for other in ctx.units(s) for file in listed(ctx, other, include = _CODE)]
        for entry in [entry for entry, source in unit["Entries"].items() if source not in held]:
            ctx.warn(
                "variant %s is broken: under its conditions package.json leads to %s, and it has no source for that" % (s.variant, entry),
                remedy = "Add the file to the variant, or correct package.json.",
            )
    return unit

def _types(packages, unit):
    """Returns the labels of the packages whose globals the compiler takes by itself."""
    if not unit["TakesAllTypes"]:
        return []

    # A repository of npm_packages also knows those that come with other packages.
    return _labels(packages, unit["Types"]) if "node_modules" in packages else [_label(packages, "@types", unit["Dir"])]

def _project(packages = "@npm//{dir}:{declared}", tsc = "@npm//{dir}:typescript.tsc", source_dir = "src"):
    """Gives source sets the property ts, and returns the adapters for one package.

    Args:
      packages: The label of a package, in which {declared} is its name, and {dir} the directory whose package.json asks for it.
      tsc: The label of the compiler, in which {dir} is the directory of the nearest package.json.
      source_dir: The directory for which a tsconfig must apply.

    Returns:
      A struct. Its resolve is for the keyword of that name, tsc and sources are adapters for units, and test makes one for a slot.
    """
    model.extend(model.SourceSet, ts = Options)
    variant_sources.defaults(ts = {"tsconfig_for": source_dir})

    def compiled(ctx, s):
        unit = _describe(ctx, s)
        attrs = {"configs": _files(ctx, unit["TSConfigs"]), "deps": _labels(packages, unit["Packages"]) + _types(packages, unit)}
        if s.ts.tsconfig:
            attrs["tsconfig"], attrs["configs"], _ = tsconfig_files(ctx, s.ts.tsconfig)
        elif attrs["configs"]:
            attrs["tsconfig"] = attrs["configs"].pop(0)
        return declare_tsc(ctx, s, _label(tsc, "", unit["Dir"]), attrs)

    def sources(ctx, s):
        _describe(ctx, s)
        manifest = [found for found in [ctx.find("package.json")] if found]
        ctx.target("vs_npm_sources", name = s.name, bzl = RULES, attrs = {"deps": ctx.deps(s), "srcs": ctx.files(s) + manifest})

    def test(*scripts):
        """Returns an adapter that runs some scripts of package.json. The default is test."""

        def run(ctx, slot):
            _test(ctx, slot, packages, ctx._npm_test(" ".join(scripts or ["test"])), source_dir)

        return run

    return struct(resolve = {"*": packages}, sources = sources, test = test, tsc = compiled)

def _test_units(slot):
    return [unit for unit in slot.source_sets if "production" not in unit.roles]

def _holds(ctx, units, patterns):
    return any([listed(ctx, found, include = patterns) for unit in units for name, found in unit.sets.items() if name != "resources"])

def _has_tests(ctx, slot):
    """Returns whether a slot has any code that production lacks, or whether there is no telling."""
    return not _test_units(slot) or not ctx.can_list or _holds(ctx, _test_units(slot), _CODE)

def _test(ctx, slot, packages, test, source_dir):
    if not test or not _has_tests(ctx, slot):
        ctx.target("filegroup", name = slot.name)  # as one convention also serves the members that have no tests
        return
    deps = _labels(packages, test["Packages"]) + [variant_dep("//" + member) for member in test["Members"] or []]
    if test["IsDefault"] and _holds(ctx, _test_units(slot), ["**/*.test.*ts"]):  # which Node.js 20 would pass over in silence
        test = test | {"Cmd": "tsc --noEmit false --rootDir . --outDir compiled && cd compiled && node --test", "Compiles": True}
        deps.append(_label(packages, "typescript", test["Dir"]))
    if test["Compiles"]:
        deps += _types(packages, ctx._npm_unit(source_dir, ""))

    # Those of ts_project pass on no sources.
    foreign = [unit for unit in slot.source_sets if "root_dirs" in ctx.outputs(unit)]
    data = _files(ctx, test["Files"]) + (ctx.files(ctx.sources) if ctx.sources else [])
    for unit in foreign:
        data = data + ctx.files(unit)
    optional = {
        "conditions": conditions_of(ctx, slot),
        "needs_compiled": not test["ReadsTypeScript"],
        "start_in": (test["Dir"] or ".") if test["Dir"] != vsgen.package_name() else None,
    }
    ctx.target("vs_npm_test", name = slot.name, bzl = RULES, attrs = {name: value for name, value in optional.items() if value} | {
        "cmd": test["Cmd"],
        "data": data,
        "deps": ctx.deps(slot) + deps,
    })

npm = struct(project = _project)
