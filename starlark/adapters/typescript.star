"""TypeScript: typed compiler options, and two ways to compile with them."""

load(":command.star", "command")
load(":rule.star", "rule")

_RULES = "@vsgen//rules:defs.bzl"
_SCRIPT = "@vsgen//rules:typescript.sh"

# buildifier: disable=name-conventions
_Options = model.type("Ts", props = {
    "jsx": prop.string(values = ["preserve", "react", "react-jsx", "react-jsxdev", "react-native"]),
    "lib": prop.list(prop.string(), doc = "Built-in declarations, such as dom."),
    "module": prop.string(
        default = "commonjs",
        values = ["amd", "commonjs", "es2015", "es2020", "es2022", "es6", "esnext", "node16", "node18", "node20", "nodenext", "none", "preserve", "system", "umd"],
    ),
    "module_resolution": prop.string(values = ["bundler", "classic", "node10", "node16", "nodenext"]),
    "source_map": prop.bool(default = False),
    "strict": prop.bool(default = True),
    "switches": prop.dict(prop.bool(), doc = "Any other option that is on or off, such as esModuleInterop."),
    "target": prop.string(
        default = "es2020",
        values = ["es5", "es6", "esnext"] + ["es%d" % year for year in range(2015, 2026)],
    ),
    "types": prop.list(prop.label(), doc = "Targets that hold @types packages, under node_modules."),
})

def _unique(items):
    return list({item: True for item in items})

def _compiler_options(ts):
    options = {
        "jsx": ts.jsx,
        "lib": _unique(ts.lib) or None,
        "module": ts.module,
        "moduleResolution": ts.module_resolution,
        "sourceMap": ts.source_map or None,
        "strict": ts.strict,
        "target": ts.target,
    }
    return {name: value for name, value in (options | ts.switches).items() if value != None}

def _directory(ctx, name, srcs, src_dirs):
    ctx.target("vs_assembly", name = name, bzl = _RULES, attrs = {"src_dirs": src_dirs, "srcs": srcs})
    return ":" + name

def _tsc(tsc):
    """Gives source sets the property ts, and returns an adapter that compiles with the program tsc."""
    model.extend(model.SourceSet, ts = _Options)

    def _tsc(ctx, s):
        args = []
        for name, value in _compiler_options(s.ts).items():
            args += ["--" + name, ",".join(value) if type(value) == "list" else str(value).lower()]
        copies = {
            _directory(ctx, "%s_%s_set" % (s.name, name), ctx.files(s, name), rule.source_dirs(s, name)): name
            for name in ["js", "resources"]
            if name in s.sets
        }
        outs = ["dts", "js"] + (["resources"] if "resources" in s.sets or "resources" in s.outputs else [])
        return command.compile(ctx, s, outs, ["ts"], {
            "args": args,
            "cmd": 'bash $(execpath %s) "$@"' % _SCRIPT,
            "copies": copies,
            "deps": list(s.ts.types),
            "tool": tsc,
            "tools": [_SCRIPT],
        })

    return _tsc

def _ts_project(extends = None, bzl = "@aspect_rules_ts//ts:defs.bzl"):
    """Gives source sets the property ts, and returns an adapter that writes ts_project for rules_ts."""
    model.extend(model.SourceSet, ts = _Options)

    def ts_project(ctx, s):
        if "ts" not in s.sets:
            fail("unit %s has no set named ts, and ts_project would take every file of the package" % s.name)

        # One file may be compiled for several units, so each has a directory of its own.
        out_dir = s.name + ".out"
        sources = _unique(rule.source_dirs(s, "ts") + (["."] if s.sets["ts"].srcs else []))
        emitted = [out_dir if directory == "." else out_dir + "/" + directory for directory in sources]
        root_dirs = _unique(sources + [directory for used in ctx.uses(s) for directory in ctx.outputs(used).get("root_dirs", [])])

        # ts_project does not pass on hand-written declarations, so each user lists them itself.
        own_declarations, declarations = ctx.files(s, "ts", include = ["**/*.d.ts"]), []
        for used in ctx.uses(s):
            declarations = declarations + ctx.outputs(used).get("declarations", [])

        ctx.target("ts_project", name = s.name, bzl = bzl, attrs = {
            "composite": s.ts.switches.get("composite"),
            "declaration": True,
            "deps": ctx.deps(s) + list(s.ts.types),
            "extends": extends,
            "incremental": s.ts.switches.get("incremental"),
            "out_dir": out_dir,
            "preserve_jsx": s.ts.jsx == "preserve" or None,
            "srcs": ctx.files(s, "ts") + declarations,
            "transpiler": "tsc",
            "tsconfig": {"compilerOptions": _compiler_options(s.ts) | {"rootDirs": root_dirs}},
        })
        contents = {
            "dts": ([":%s_types" % s.name] + own_declarations, emitted + sources),
            "js": ([":" + s.name] + ctx.files(s, "js"), emitted + rule.source_dirs(s, "js")),
            "resources": (ctx.files(s, "resources"), rule.source_dirs(s, "resources")),
        }
        labels = {name: _directory(ctx, s.name + "_" + name, *contents[name]) for name in s.outputs if name in contents}
        return labels | {"declarations": own_declarations + declarations, "root_dirs": emitted + root_dirs}

    return ts_project

typescript = struct(Options = _Options, ts_project = _ts_project, tsc = _tsc)
