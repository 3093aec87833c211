"""TypeScript: typed compiler options, and two ways to compile with them."""

load(":common.star", "RULES", "unique")
load(":rule.star", "rule")
load(":tsc.star", "MOST_BASES", "Options", "bases_of", "compiler_options", "declare_tsc", "npm_bases", "path_of", "tsconfig_files", "warn_of_cycle")

def _tsc(tsc):
    """Gives source sets the property ts, and returns an adapter that compiles with the program tsc."""
    model.extend(model.SourceSet, ts = Options)

    def _tsc(ctx, s):
        tsconfig, bases, paths = tsconfig_files(ctx, s.ts.tsconfig)
        return declare_tsc(ctx, s, tsc, {"configs": bases, "deps": npm_bases(ctx, paths, tsc), "tsconfig": tsconfig})

    return _tsc

def _directory(ctx, name, srcs, src_dirs):
    ctx.target("vs_assembly", name = name, bzl = RULES, attrs = {"src_dirs": src_dirs, "srcs": srcs})
    return ":" + name

def _inherited_options(ctx, tsconfig):
    """Returns the compiler options of a tsconfig and of those that it extends, as far as they can be read."""
    paths = [path_of(tsconfig)] if tsconfig and not tsconfig.startswith("@") and ctx.can_list else []
    options = {}
    for index in range(MOST_BASES):
        if index == len(paths):
            warn_of_cycle(ctx, paths)
            break
        config = ctx.read_json("//" + paths[index])
        if type(config) == "dict" and type(config.get("compilerOptions")) == "dict":
            options = config["compilerOptions"] | options
        paths = unique(paths + bases_of(ctx, paths[index])[::-1])
    return options

def _project_options(ts, inherited, out_dir, root_dirs):
    options = compiler_options(ts, not ts.tsconfig) | {"rootDirs": root_dirs}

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
    model.extend(model.SourceSet, ts = Options)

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

typescript = struct(Options = Options, ts_project = _ts_project, tsc = _tsc)
