"""Implements vs_node_test."""

load(":launcher.bzl", "in_runfiles", "write_launcher")
load(":node.bzl", "NODE_ATTRS", "bundled_node", "describe", "describe_unit", "package_dir", "script", "write_dependencies")
load(":unit.bzl", "UnitInfo", "gather")

def _short_path(file):
    return file.short_path

def _vs_node_test_impl(ctx):
    below = gather(ctx.attr.deps)
    units = below.units.to_list()
    plain = [dep for dep in ctx.attr.deps if UnitInfo not in dep] + ctx.attr.data
    runfiles = ctx.runfiles(
        files = ctx.files.src + ctx.files.package_json + ctx.files.data,
        transitive_files = depset(transitive = [below.files, below.store]),
    )
    for target in plain:
        runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)
    deps = write_dependencies(ctx, ".deps", runfiles.files)
    of_runner = ctx.runfiles()
    if ctx.attr.runner:
        of_runner = ctx.runfiles(files = [ctx.executable.runner]).merge(ctx.attr.runner[DefaultInfo].default_runfiles)
    runner_deps = write_dependencies(ctx, ".runner_deps", of_runner.files)

    manifest = ctx.actions.declare_file(ctx.label.name + ".manifest.json")
    ctx.actions.write(manifest, json.encode({
        "conditions": ctx.attr.conditions,
        "deps": deps.short_path,
        "dir": package_dir(ctx.label),
        "packageType": ctx.attr.package_type,
        "runner": ctx.executable.runner.short_path if ctx.attr.runner else None,
        "runnerArgs": ctx.attr.runner_args,
        "runnerDeps": runner_deps.short_path,
        "scriptDirs": ctx.attr.script_dirs,
        "src": describe(ctx.file.src),
        "units": [describe_unit(ctx, unit, _short_path) for unit in units],
    }))
    node = bundled_node(ctx.attr.runner)
    launcher = write_launcher(ctx, ctx.label.name + ".sh", [
        in_runfiles(ctx, node.short_path) if node else "node",
        in_runfiles(ctx, script(ctx, "file.cjs").short_path),
        in_runfiles(ctx, ""),
        in_runfiles(ctx, manifest.short_path),
    ])
    outputs = [file for unit in units for name, file in unit.outputs if name in ["js", "resources"]]
    typings = [unit.typings for unit in units if unit.typings]
    own = ctx.runfiles(files = outputs + typings + ctx.files._scripts + [manifest, deps, runner_deps]).merge(of_runner)
    environment = {name: ctx.expand_location(value, ctx.attr.data) for name, value in ctx.attr.env.items()}
    return [DefaultInfo(executable = launcher, runfiles = runfiles.merge(own)), testing.TestEnvironment(environment)]

vs_node_test = rule(
    implementation = _vs_node_test_impl,
    doc = "Runs one file with Node.js, or with a test runner.",
    test = True,
    attrs = dict(
        NODE_ATTRS,
        src = attr.label(mandatory = True, allow_single_file = True, doc = "The file. If a unit compiles it, its script is run."),
        deps = attr.label_list(allow_files = True, doc = "Units, packages from npm, and other files."),
        data = attr.label_list(allow_files = True, doc = "More files, each at its path in the workspace."),
        env = attr.string_dict(doc = "Environment variables."),
        runner = attr.label(executable = True, allow_files = True, cfg = "target", doc = "A program to run in place of Node.js."),
        runner_args = attr.string_list(doc = "What comes before the file on its command line."),
        script_dirs = attr.string_list(
            doc = "Directories of this package in which other rules have put scripts. They are laid over each other, " +
                  "the last on top, in the place of the source directory of src.",
        ),
    ),
)
