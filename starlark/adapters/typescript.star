"""TypeScript: typed compiler options, and two ways to compile with them."""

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
_Options = model.type("Ts", props = {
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
_MOST_BASES = 100

def _compiler_options(ts, with_defaults):
    """Returns the options that the model sets, and perhaps the defaults that say anything."""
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

def _npm_bases(ctx, paths, tsc):
    """Returns the packages from npm that some tsconfigs extend, from the repository of the compiler."""
    repository, is_from_npm, _ = tsc.partition("//bin:")
    names = [name.rpartition("node_modules/")[2] for path in paths for name in _extended(ctx, path)] if is_from_npm and repository else []
    return ["%s//:%s" % (repository, "/".join(name.split("/")[:2 if name[0] == "@" else 1])) for name in names if name and name[0] not in "./"]

def _bases(ctx, path):
    """Returns the paths of the workspace's files that a tsconfig extends."""
    paths = [join(path, "..", name) for name in _extended(ctx, path) if name.startswith(".") and "node_modules/" not in name]
    return [base if ctx.find("//" + base) or base.endswith(".json") else base + ".json" for base in paths]

def _warn_of_cycle(ctx, paths):
    """Warns if some of the tsconfigs, which are all that the first leads to, extend one another."""
    bases = {path: _bases(ctx, path) for path in paths}
    for _ in paths:
        extended = [base for named in bases.values() for base in named]
        bases = {path: named for path, named in bases.items() if path in extended and any([base in bases for base in named])}
    if bases:
        names = sorted(bases)
        message = "%s extends itself" % names[0] if len(names) == 1 else "%s and %s extend one another" % (", ".join(names[:-1]), names[-1])
        ctx.warn(message, remedy = 'Remove an "extends": the compiler refuses a cycle.')

def _path_of(written):
    """Returns the path in the workspace of a file that is given by its label, or from the package."""
    package, _, name = written[2:].partition(":") if written.startswith("//") else (vsgen.package_name(), "", written.removeprefix(":"))
    return join(package, name)

def _tsconfig_files(ctx, written):
    """Returns a tsconfig, and all that it extends, as a build file names them, and the paths of them all."""
    if not written or written.startswith((":", "@")) and not ctx.find(written[1:]) or not ctx.can_list:
        return written, [], []
    paths = [_path_of(written)]
    if written.startswith("//") and not ctx.find("//" + paths[0]):
        return written, [], []  # a rule makes it
    labels = []
    for index in range(_MOST_BASES):
        if index == len(paths):
            _warn_of_cycle(ctx, paths)
            return labels[0], labels[1:], paths
        labels.append(ctx.find("//" + paths[index]))
        if not labels[-1]:
            fail("there is no file %s, which %s; correct the path" % (paths[index], "the tsconfig extends" if index else "ts.tsconfig names"))
        paths = unique(paths + _bases(ctx, paths[index]))
    fail("%s passes the limit of %d files that it extends" % (written, _MOST_BASES))

def _tsc(tsc):
    """Gives source sets the property ts, and returns an adapter that compiles with the program tsc."""
    model.extend(model.SourceSet, ts = _Options)

    def _tsc(ctx, s):
        tsconfig, bases, paths = _tsconfig_files(ctx, s.ts.tsconfig)
        attrs = {
            "configs": bases + inner_manifests(ctx, rule.source_dirs(s, "ts", "js")),
            "inputs": command.inputs(ctx, s),
            "options": _compiler_options(s.ts, False),
            "tsconfig": tsconfig,
            "types": list(s.ts.types),
        }
        if "resources" in s.sets:
            attrs.update(resource_dirs = sorted(ctx.import_roots(s, "resources")), resources = ctx.files(s, "resources"))

        # What is empty stays out of the marker, and so is free for hand edits.
        attrs = {name: value for name, value in attrs.items() if value not in [None, [], {}]}
        ctx.target("vs_typescript", name = s.name, bzl = RULES, attrs = attrs | package_attrs(ctx) | {
            "deps": ctx.deps(s) + _npm_bases(ctx, paths, tsc),
            "src_dirs": sorted(ctx.import_roots(s, "ts", "js")),
            "srcs": ctx.files(s, "ts", "js"),
            "tool": tsc,
        })
        return command.outputs(ctx, s, ["dts", "js", "resources"], implied = True)

    return _tsc

def _directory(ctx, name, srcs, src_dirs):
    ctx.target("vs_assembly", name = name, bzl = RULES, attrs = {"src_dirs": src_dirs, "srcs": srcs})
    return ":" + name

def _inherited_options(ctx, tsconfig):
    """Returns the compiler options of a tsconfig and of those that it extends, as far as they can be read."""
    paths = [_path_of(tsconfig)] if tsconfig and not tsconfig.startswith("@") and ctx.can_list else []
    options = {}
    for index in range(_MOST_BASES):
        if index == len(paths):
            _warn_of_cycle(ctx, paths)
            break
        config = ctx.read_json("//" + paths[index])
        if type(config) == "dict" and type(config.get("compilerOptions")) == "dict":
            options = config["compilerOptions"] | options
        paths = unique(paths + _bases(ctx, paths[index])[::-1])
    return options

def _project_options(ts, inherited, out_dir, root_dirs):
    options = _compiler_options(ts, not ts.tsconfig) | {"rootDirs": root_dirs}

    # Where output goes is vsgen's to say, and rules_ts refuses a tsconfig that says otherwise.
    overrides = {"declarationDir": out_dir, "outDir": out_dir, "rootDir": ".", "tsBuildInfoFile": None}
    options.update({name: value for name, value in overrides.items() if name in inherited | options})

    # From TypeScript 6, a package in @types must be asked for by name.
    names = [label.rpartition("@types/")[2] for label in ts.types if "@types/" in label]
    if names and len(names) == len(ts.types):
        options["types"] = unique(list(options.get("types", [])) + names)
    return options

def _ts_project(extends = None, bzl = "@aspect_rules_ts//ts:defs.bzl"):
    """Gives source sets the property ts, and returns an adapter that writes ts_project for rules_ts."""
    model.extend(model.SourceSet, ts = _Options)

    def ts_project(ctx, s):
        if "ts" not in s.sets:
            fail("unit %s has no set named ts, and ts_project would take every file of the package" % s.name)

        # One file may be compiled for several units, so each has a directory of its own.
        out_dir = s.name + ".out"
        sources = unique(rule.source_dirs(s, "ts") + (["."] if s.sets["ts"].srcs else []))
        emitted = [out_dir if directory == "." else out_dir + "/" + directory for directory in sources]
        root_dirs = unique(sources + [directory for used in ctx.uses(s) for directory in ctx.outputs(used).get("root_dirs", [])])

        # ts_project does not pass on hand-written declarations, so each user lists them itself.
        own_declarations, declarations = ctx.files(s, "ts", include = ["**/*.d.ts"]), []
        for used in ctx.uses(s):
            declarations = declarations + ctx.outputs(used).get("declarations", [])

        inherited = _inherited_options(ctx, s.ts.tsconfig or extends)
        options = _project_options(s.ts, inherited, out_dir, root_dirs)
        effective = inherited | options
        ctx.target("ts_project", name = s.name, bzl = bzl, attrs = {
            "composite": effective.get("composite"),
            "declaration": True,
            "deps": ctx.deps(s) + list(s.ts.types),
            "extends": s.ts.tsconfig or extends,
            "incremental": effective.get("incremental"),
            "out_dir": out_dir,
            "preserve_jsx": effective.get("jsx") == "preserve" or None,
            "srcs": ctx.files(s, "ts") + declarations,
            "transpiler": "tsc",
            "tsconfig": {"compilerOptions": options},
        })
        contents = {
            "dts": ([":%s_types" % s.name] + own_declarations, emitted + sources),
            "js": ([":" + s.name] + ctx.files(s, "js"), emitted + rule.source_dirs(s, "js")),
            "resources": (ctx.files(s, "resources"), rule.source_dirs(s, "resources")),
        }
        labels = {name: _directory(ctx, s.name + "_" + name, *contents[name]) for name in s.outputs if name in contents}
        script_dirs = [directory for used in ctx.uses(s) for directory in ctx.outputs(used).get("script_dirs", [])]
        passed = [name for name in ["js", "resources"] if name in s.sets]
        return labels | {
            "declarations": own_declarations + declarations,
            "passed_through": ctx.files(s, *passed) if passed else [],
            "root_dirs": emitted + root_dirs,
            "script_dirs": script_dirs + emitted + rule.source_dirs(s, "js", "resources"),
        }

    return ts_project

typescript = struct(Options = _Options, ts_project = _ts_project, tsc = _tsc)
