"""What the adapters that compile TypeScript share. It is not for other files to load."""

load(":command.star", "command")
load(":common.star", "RULES", "join", "unique")
load(":node.star", "inner_manifests", "package_attrs")
load(":rule.star", "rule")

_MODULES = [
    "amd",
    "commonjs",
    "es2015",
    "es2020",
    "es2022",
    "es6",
    "esnext",
    "node16",
    "node18",
    "node20",
    "nodenext",
    "none",
    "preserve",
    "system",
    "umd",
]

# buildifier: disable=name-conventions
Options = model.type("Ts", props = {
    "jsx": prop.string(values = ["preserve", "react", "react-jsx", "react-jsxdev", "react-native"]),
    "lib": prop.list(prop.string(), doc = "Built-in declarations, such as dom."),
    "module": prop.string(default = "commonjs", values = _MODULES),
    "module_resolution": prop.string(values = ["bundler", "classic", "node", "node10", "node16", "nodenext"]),
    "options": prop.dict(prop.json(), doc = "Any compiler options, as in a tsconfig."),
    "source_map": prop.bool(default = False),
    "strict": prop.bool(default = True),
    "switches": prop.dict(prop.bool(), doc = "Any other option that is on or off, such as esModuleInterop."),
    "target": prop.string(
        default = "es2020",
        values = ["es5", "es6", "esnext"] + ["es%d" % year for year in range(2015, 2026)],
    ),
    "tsconfig": prop.path(doc = "The path or label of a tsconfig, which takes the place of the defaults."),
    "tsconfig_for": prop.path(doc = "Without a tsconfig, the directory for which npm.project looks for the one that applies."),
    "types": prop.list(prop.label(), doc = "Targets that hold @types packages, under node_modules."),
})

# From a typed option to the compiler's name for it.
_TYPED = {
    "jsx": "jsx",
    "lib": "lib",
    "module": "module",
    "module_resolution": "moduleResolution",
    "source_map": "sourceMap",
    "strict": "strict",
    "target": "target",
}

# How many files a tsconfig may extend, directly or not.
MOST_BASES = 100

def compiler_options(ts, with_defaults):
    """Returns the options that the model sets, and perhaps the defaults that say anything.

    Args:
      ts: The property of a source set.
      with_defaults: Whether to take the defaults too.

    Returns:
      A dict, by the compiler's names.
    """
    options = {}
    for typed, name in _TYPED.items():
        value = getattr(ts, typed)
        if type(value) == "list":
            value = unique(value) or None
        if value != None and (model.is_set(ts, typed) or with_defaults and value):
            options[name] = value
    return options | dict(ts.switches) | dict(ts.options)

def _extended(ctx, path):
    config = ctx.read_json("//" + path)
    extended = config.get("extends") if type(config) == "dict" else None
    return [name for name in (extended if type(extended) == "list" else [extended]) if type(name) == "string"]

def npm_bases(ctx, paths, tsc):
    """Returns the packages from npm that some tsconfigs extend, from the repository of the compiler."""
    repository, is_from_npm, _ = tsc.partition("//bin:")
    names = [name.rpartition("node_modules/")[2] for path in paths for name in _extended(ctx, path)] if is_from_npm and repository else []
    return ["%s//:%s" % (repository, "/".join(name.split("/")[:2 if name[0] == "@" else 1])) for name in names if name and name[0] not in "./"]

def bases_of(ctx, path):
    """Returns the paths of the workspace's files that a tsconfig extends."""
    paths = [join(path, "..", name) for name in _extended(ctx, path) if name.startswith(".") and "node_modules/" not in name]
    return [base if ctx.find("//" + base) or base.endswith(".json") else base + ".json" for base in paths]

def warn_of_cycle(ctx, paths):
    """Warns if some tsconfigs extend one another.

    Args:
      ctx: The adapter's context.
      paths: A tsconfig, and all that it leads to.
    """
    bases = {path: bases_of(ctx, path) for path in paths}
    for _ in paths:
        extended = [base for named in bases.values() for base in named]
        bases = {path: named for path, named in bases.items() if path in extended and any([base in bases for base in named])}
    if bases:
        names = sorted(bases)
        message = "%s extends itself" % names[0] if len(names) == 1 else "%s and %s extend one another" % (", ".join(names[:-1]), names[-1])
        ctx.warn(message, remedy = 'Remove an "extends": the compiler refuses a cycle.')

def path_of(written):
    """Returns the path in the workspace of a file that is given by its label, or from the package."""
    package, _, name = written[2:].partition(":") if written.startswith("//") else (vsgen.package_name(), "", written.removeprefix(":"))
    return join(package, name)

def tsconfig_files(ctx, written):
    """Follows what a tsconfig extends.

    Args:
      ctx: The adapter's context.
      written: Its path or label.

    Returns:
      It and its bases, as a build file names them, and the paths of them all.
    """
    if not written or written.startswith((":", "@")) and not ctx.find(written[1:]) or not ctx.can_list:
        return written, [], []
    paths = [path_of(written)]
    if written.startswith("//") and not ctx.find("//" + paths[0]):
        return written, [], []  # a rule makes it
    labels = []
    for index in range(MOST_BASES):
        if index == len(paths):
            warn_of_cycle(ctx, paths)
            return labels[0], labels[1:], paths
        labels.append(ctx.find("//" + paths[index]))
        if not labels[-1]:
            fail("there is no file %s, which %s; correct the path" % (paths[index], "the tsconfig extends" if index else "ts.tsconfig names"))
        paths = unique(paths + bases_of(ctx, paths[index]))
    fail("%s passes the limit of %d files that it extends" % (written, MOST_BASES))

def declare_tsc(ctx, s, tsc, attrs):
    """Declares a unit's vs_typescript.

    Args:
      ctx: The adapter's context.
      s: The unit.
      tsc: The label of the compiler.
      attrs: More configs and deps, and any other attributes.

    Returns:
      Its outputs.
    """
    attrs = attrs | {
        "conditions": ctx.conditions(s),
        "configs": attrs["configs"] + inner_manifests(ctx, rule.source_dirs(s, "ts", "js")),
        "inputs": command.inputs(ctx, s),
        "options": compiler_options(s.ts, False),
        "types": list(s.ts.types),
    }
    deps = attrs.pop("deps")
    if "resources" in s.sets:
        attrs.update(resource_dirs = sorted(ctx.import_roots(s, "resources")), resources = ctx.files(s, "resources"))

    # What is empty stays out of the marker, and so is free for hand edits.
    attrs = {name: value for name, value in attrs.items() if value not in [None, [], {}]}
    ctx.target("vs_typescript", name = s.name, bzl = RULES, attrs = attrs | package_attrs(ctx) | {
        "deps": ctx.deps(s) + deps,
        "src_dirs": sorted(ctx.import_roots(s, "ts", "js")),
        "srcs": ctx.files(s, "ts", "js"),
        "tool": tsc,
    })
    return command.outputs(ctx, s, ["dts", "js", "resources"], implied = True)
