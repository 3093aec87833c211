"""A js_binary with what vsgen has to mind of the real one."""

# The real launcher patches fs so that no link leads out of the current directory.
_LAUNCHER = """\
#!/usr/bin/env bash
set -euo pipefail
[[ ! -d $0.runfiles ]] || RUNFILES_DIR=$0.runfiles
: "$BAZEL_BINDIR"
[[ ${{JS_BINARY__PATCH_NODE_FS:-1}} == 0 ]] || export NODE_PRESERVE_SYMLINKS=1
exec node "$RUNFILES_DIR/_main/{script}" "$@"
"""

def _js_binary_impl(ctx):
    launcher = ctx.actions.declare_file(ctx.label.name + "_/" + ctx.label.name)
    ctx.actions.write(launcher, _LAUNCHER.format(script = ctx.file.entry_point.short_path), is_executable = True)
    return [DefaultInfo(executable = launcher, runfiles = ctx.runfiles(ctx.files._nodes + [ctx.file.entry_point]))]

js_binary = rule(
    _js_binary_impl,
    executable = True,
    attrs = {
        "entry_point": attr.label(allow_single_file = True),
        "_nodes": attr.label_list(default = [":private/node_bin/node", ":toolchain/bin/node"], allow_files = True),
    },
)
