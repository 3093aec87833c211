"""Implements vs_command_test."""

def _quoted(text):
    return "'%s'" % text.replace("'", "'\\''")

def _expanded(ctx, command):
    """Returns a command as one word, with paths that hold in any directory."""
    rooted = "$$".join([part.replace("$(rootpath ", '"$$VS_ROOT"/$(rootpath ') for part in command.split("$$")])
    return _quoted(ctx.expand_make_variables("cmd", ctx.expand_location(rooted, ctx.attr.data), {}))

def _vs_command_test_impl(ctx):
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    ctx.actions.expand_template(template = ctx.file._template, output = script, is_executable = True, substitutions = {
        "%{cmd}": _expanded(ctx, ctx.attr.cmd),
        "%{fail_regex}": _quoted(ctx.attr.fail_regex),
        "%{pass_regex}": _quoted(ctx.attr.pass_regex),
        "%{setup}": " ".join([_expanded(ctx, step) for step in ctx.attr.setup]),
        "%{skip_code}": str(ctx.attr.skip_code),
        "%{will_fail}": "yes" if ctx.attr.will_fail else "",
    })
    runfiles = ctx.runfiles(ctx.files.data)
    for target in ctx.attr.data:
        runfiles = runfiles.merge(target[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = script, runfiles = runfiles)]

vs_command_test = rule(
    implementation = _vs_command_test_impl,
    doc = "Runs a shell command, and judges it by its status or its output.",
    test = True,
    attrs = {
        "cmd": attr.string(mandatory = True, doc = "Bash, with $(rootpath LABEL) for a file of data, and $$ for $."),
        "data": attr.label_list(allow_files = True, doc = "The programs and files that it needs."),
        "fail_regex": attr.string(doc = "An extended regular expression that the output must not match."),
        "pass_regex": attr.string(doc = "One that the output must match. The status then does not count."),
        "setup": attr.string_list(doc = "Commands like cmd, which must pass before it."),
        "skip_code": attr.int(default = -1, doc = "A status by which the command says that it cannot test here."),
        "will_fail": attr.bool(doc = "Whether the test passes just if it would otherwise fail. A crash always fails."),
        "_template": attr.label(default = ":command_test.sh.tpl", allow_single_file = True),
    },
)
