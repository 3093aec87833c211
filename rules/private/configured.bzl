"""Implements vs_configured, vs_configured_binary and vs_configured_test."""

load(":launcher.bzl", "in_runfiles", "write_launcher")
load(":transition.bzl", "SETTING_ATTRS", "to_variant")

def _link(ctx, name, file):
    link = ctx.actions.declare_directory(name) if file.is_directory else ctx.actions.declare_file(name)
    ctx.actions.symlink(output = link, target_file = file)
    return link

def _renamed(ctx, actual, files):
    """Returns the files of actual. Those that are named after it get the names that this target would give them."""
    old, new = actual.label.name.rpartition("/")[2], ctx.label.name.rpartition("/")[2]
    return [
        _link(ctx, file.basename.replace(old, new), file) if file.owner == actual.label and old in file.basename else file
        for file in files
    ]

def _output_groups(actual):
    return [actual[OutputGroupInfo]] if OutputGroupInfo in actual else []

def _coverage(ctx, attributes):
    return [coverage_common.instrumented_files_info(ctx, dependency_attributes = attributes)]

def _vs_configured_impl(ctx):
    files, providers = ctx.files.srcs, _coverage(ctx, ["actual", "srcs"])
    for actual in ctx.attr.actual or []:  # a transition makes it a list of one
        files = files + _renamed(ctx, actual, actual[DefaultInfo].files.to_list())
        providers += _output_groups(actual)
    below = [target[DefaultInfo].default_runfiles for target in ctx.attr.srcs + (ctx.attr.actual or [])]
    return [DefaultInfo(files = depset(files), runfiles = ctx.runfiles(files).merge_all(below))] + providers

vs_configured = rule(
    implementation = _vs_configured_impl,
    doc = "Builds targets, and all that they depend on, with other settings.",
    attrs = SETTING_ATTRS | {
        "actual": attr.label(cfg = to_variant, doc = "The target that this one stands for."),
        "srcs": attr.label_list(cfg = to_variant, allow_files = True, doc = "More targets, whose files keep their names."),
    },
)

def _launcher(ctx, program):
    """Returns a script that starts the program, or None if it can be started as it is."""
    words = [in_runfiles(ctx, ctx.executable.runner.short_path)] if ctx.attr.runner else []
    words += [ctx.attr.run_under] if ctx.attr.run_under else []
    if not words and not ctx.attr.working_dir:
        return None
    package = "/".join([part for part in ["../" + ctx.label.workspace_name if ctx.label.workspace_name else "", ctx.label.package] if part])
    directory = ctx.attr.working_dir and in_runfiles(ctx, (package or ".") + "/" + ctx.attr.working_dir)
    return write_launcher(ctx, ctx.label.name, words + [in_runfiles(ctx, program.short_path)], directory)

def _environment(ctx, actual):
    inner = actual[RunEnvironmentInfo] if RunEnvironmentInfo in actual else RunEnvironmentInfo()
    own = {name: ctx.expand_make_variables("env", ctx.expand_location(text, ctx.attr.data), {}) for name, text in ctx.attr.env.items()}
    return RunEnvironmentInfo(inner.environment | own, inner.inherited_environment + getattr(ctx.attr, "env_inherit", []))

def _program_impl(ctx):
    actual = ctx.attr.actual[0]
    built = actual[DefaultInfo]
    program = built.files_to_run.executable
    if getattr(ctx.attr, "build_only", False):
        script = write_launcher(ctx, ctx.label.name, ["true"])
        return [DefaultInfo(executable = script, runfiles = ctx.runfiles([program]).merge(built.default_runfiles))]

    # Without a script, a debugger sees the program itself. A bundle must always get that.
    script = _launcher(ctx, program)
    link = _link(ctx, ctx.label.name + ("_program/" + ctx.label.name if script else ""), program)
    others = _renamed(ctx, actual, [file for file in built.files.to_list() if file != program])
    needed = [actual] + ctx.attr.data + ([ctx.attr.runner] if ctx.attr.runner else [])
    runfiles = ctx.runfiles([program] + ctx.files.data + ctx.files.runner).merge_all([target[DefaultInfo].default_runfiles for target in needed])
    providers = [DefaultInfo(executable = script or link, files = depset([link] + others), runfiles = runfiles), _environment(ctx, actual)]
    providers += [actual[testing.ExecutionInfo]] if testing.ExecutionInfo in actual else []
    return providers + _output_groups(actual) + _coverage(ctx, ["actual"])

_PROGRAM_ATTRS = SETTING_ATTRS | {
    "actual": attr.label(mandatory = True, executable = True, cfg = to_variant, doc = "The program."),
    "data": attr.label_list(cfg = to_variant, allow_files = True, doc = "More runfiles, and what args and env locate."),
    "env": attr.string_dict(doc = "More environment variables."),
    "run_under": attr.string(doc = "A command to put before the program. After a runner, it is that one's first arguments."),
    "runner": attr.label(executable = True, allow_files = True, cfg = "exec", doc = "A program that starts this one."),
    "working_dir": attr.string(doc = "The directory of this package in which to start, among the runfiles."),
}

vs_configured_binary = rule(
    implementation = _program_impl,
    doc = "Builds a program, and all that it depends on, with other settings.",
    executable = True,
    attrs = _PROGRAM_ATTRS,
)

vs_configured_test = rule(
    implementation = _program_impl,
    doc = "Builds a test, and all that it depends on, with other settings, and runs it.",
    test = True,
    attrs = _PROGRAM_ATTRS | {
        "build_only": attr.bool(doc = "Whether the test passes once it is built."),
        "env_inherit": attr.string_list(doc = "Variables to take from Bazel's environment."),

        # Bazel looks for these two in a test that is to report coverage.
        "_collect_cc_coverage": attr.label(default = "@bazel_tools//tools/test:collect_cc_coverage", executable = True, cfg = "exec"),
        "_lcov_merger": attr.label(default = configuration_field("coverage", "output_generator"), executable = True, cfg = "exec"),
    },
)
