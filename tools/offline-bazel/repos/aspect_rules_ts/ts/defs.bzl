"""A ts_project for one unit without dependencies, whose tsconfig is a dict."""

def _compile_impl(ctx):
    way_up = "../" * (ctx.bin_dir.path + "/" + ctx.label.package + "/").count("/")
    config = ctx.actions.declare_file("tsconfig_%s.json" % ctx.label.name)
    base = {"extends": way_up + ctx.file.extends.path} if ctx.file.extends else {}
    ctx.actions.write(config, json.encode(json.decode(ctx.attr.tsconfig) | base | {"files": [way_up + src.path for src in ctx.files.srcs]}))
    stems = [ctx.attr.out_dir + src.path[len(ctx.label.package):-len(".ts")] for src in ctx.files.srcs]
    scripts = [ctx.actions.declare_file(stem + ".js") for stem in stems]
    declarations = [ctx.actions.declare_file(stem + ".d.ts") for stem in stems]
    ctx.actions.run_shell(
        command = 'node "$@"',
        arguments = [ctx.file._script.path, ctx.executable.tsc.path, config.path, ctx.label.package, ctx.attr.out_dir],
        inputs = ctx.files.srcs + ctx.files.extends + [config, ctx.file._script],
        tools = [ctx.executable.tsc],
        outputs = scripts + declarations,
        use_default_shell_env = True,
    )
    return [DefaultInfo(files = depset(scripts), runfiles = ctx.runfiles(scripts)), OutputGroupInfo(types = declarations)]

_compile = rule(_compile_impl, attrs = {
    "extends": attr.label(allow_single_file = True),
    "out_dir": attr.string(),
    "srcs": attr.label_list(allow_files = True),
    "tsc": attr.label(executable = True, cfg = "exec"),
    "tsconfig": attr.string(),
    "_script": attr.label(default = ":compile.cjs", allow_single_file = True),
})

def ts_project(name, srcs, tsconfig, out_dir, extends = None, **_attrs):
    _compile(name = name, srcs = srcs, tsconfig = json.encode(tsconfig), out_dir = out_dir, extends = extends, tsc = "@npm_typescript//:tsc")
    native.filegroup(name = name + "_types", srcs = [name], output_group = "types")
