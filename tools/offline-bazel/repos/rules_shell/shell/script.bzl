"""Runs a script, for Bazel 9, which has no rules for the shell."""

def _script_impl(ctx):
    program = ctx.actions.declare_file(ctx.label.name)
    ctx.actions.symlink(output = program, target_file = ctx.files.srcs[0], is_executable = True)
    runfiles = ctx.runfiles(files = ctx.files.srcs + ctx.files.data + ctx.files.deps)
    runfiles = runfiles.merge_all([target[DefaultInfo].default_runfiles for target in ctx.attr.data + ctx.attr.deps])
    environment = {name: ctx.expand_location(value, ctx.attr.data) for name, value in ctx.attr.env.items()}
    return [DefaultInfo(executable = program, runfiles = runfiles), testing.TestEnvironment(environment)]

_ATTRS = {
    "data": attr.label_list(allow_files = True),
    "deps": attr.label_list(),
    "env": attr.string_dict(),
    "srcs": attr.label_list(allow_files = True),
}

script_binary = rule(_script_impl, attrs = _ATTRS, executable = True)
script_test = rule(_script_impl, attrs = _ATTRS, test = True)
