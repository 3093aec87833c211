"""Implements vs_npm_sources and vs_npm_test."""

load(":launcher.bzl", "in_runfiles", "write_launcher")
load(":node.bzl", "NODE_ATTRS", "describe_unit", "package_dir", "script", "write_dependencies")
load(":unit.bzl", "gather", "passed_on")

def _vs_npm_sources_impl(ctx):
    return [DefaultInfo(files = depset(ctx.files.srcs)), passed_on(gather(ctx.attr.deps), files = ctx.files.srcs)]

vs_npm_sources = rule(
    implementation = _vs_npm_sources_impl,
    doc = "Files that are used as they are, with all that they depend on.",
    attrs = {
        "deps": attr.label_list(allow_files = True, doc = "Units, packages from npm, and other files."),
        "srcs": attr.label_list(allow_files = True, doc = "The files, with their package.json."),
    },
)

def _short_path(file):
    return file.short_path

def _vs_npm_test_impl(ctx):
    below = gather(ctx.attr.deps)
    directory = package_dir(ctx.label)
    units = [unit for unit in below.units.to_list() if ctx.attr.needs_compiled and package_dir(unit.label) != directory]
    runfiles = ctx.runfiles(files = ctx.files.data, transitive_files = depset(transitive = [below.files, below.sources, below.store]))
    for target in ctx.attr.data:
        runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)
    deps = write_dependencies(ctx, ".deps", runfiles.files)
    manifest = ctx.actions.declare_file(ctx.label.name + ".manifest.json")
    ctx.actions.write(manifest, json.encode({
        "cmd": ctx.attr.cmd,
        "conditions": ctx.attr.conditions,
        "deps": deps.short_path,
        "dir": directory,
        "needsCompiled": ctx.attr.needs_compiled,
        "startIn": "/".join([ctx.label.workspace_root or ".", ctx.attr.start_in]) if ctx.attr.start_in else directory,
        "units": [describe_unit(ctx, unit, _short_path) for unit in units],
    }))
    words = [in_runfiles(ctx, path) for path in [script(ctx, "project.cjs").short_path, "", manifest.short_path]]
    outputs = [file for unit in units for _, file in unit.outputs]
    environment = {name: ctx.expand_location(value, ctx.attr.data) for name, value in ctx.attr.env.items()}
    return [
        DefaultInfo(
            executable = write_launcher(ctx, ctx.label.name + ".sh", ["node"] + words),
            runfiles = runfiles.merge(ctx.runfiles(files = outputs + ctx.files._scripts + [manifest, deps])),
        ),
        testing.TestEnvironment(environment),
    ]

vs_npm_test = rule(
    implementation = _vs_npm_test_impl,
    doc = "Runs a script of a package.json, in a copy of the project that has only what the test depends on.",
    test = True,
    attrs = {
        "cmd": attr.string(mandatory = True, doc = "The script, for sh. The test's arguments go at its end."),
        "conditions": NODE_ATTRS["conditions"],
        "data": attr.label_list(allow_files = True, doc = "More files, each at its path in the workspace."),
        "deps": attr.label_list(allow_files = True, doc = "Units, and packages from npm, whose programs are on the PATH."),
        "env": attr.string_dict(doc = "Environment variables."),
        "needs_compiled": attr.bool(doc = "Whether the script needs the outputs of other packages, since it cannot read TypeScript."),
        "start_in": attr.string(doc = "The directory of the repository in which it starts, if that is not its package."),
        "_scripts": NODE_ATTRS["_scripts"],
    },
)
