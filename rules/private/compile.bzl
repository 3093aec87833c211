"""Implements vs_compile."""

load(":layout.bzl", "LAY_OUT_ATTRS", "entry", "join", "locate", "override", "path_in_package", "write_manifest")
load(":unit.bzl", "declare_outputs", "gather", "import_path", "unit_providers")

# The scratch directory has a fixed place beside the outputs, so that the relative
# paths which a tool records are the same each time. Tools from rules_js refuse to
# run without BAZEL_BINDIR.
_PROLOGUE = """\
set -euo pipefail
label=$1 lay_out=$2 before=$3 after=$4 work=$PWD/$5
export OUT=$PWD/$6 TOOL=${7:+$PWD/$7} SRC=$work/src DEPS=$work/deps PACKAGES=$work/packages
export BAZEL_BINDIR=.
cmd=$8 outs=$9
shift 9
trap 'rm -rf "$work"' EXIT
rm -rf "$work"
mkdir -p "$SRC" "$DEPS" "$PACKAGES"
for out in $outs; do mkdir -p "$OUT/$out"; done
bash "$lay_out" "$label" "$before" "$work"
bash -euo pipefail -c "$cmd" "$label" "$@"
bash "$lay_out" "$label" "$after" "$OUT"
"""

def _files_by_name(ctx, targets, prefix):
    return [
        (join(prefix, name, locate(ctx, file, {})[1]), file)
        for target, name in targets.items()
        for file in target[DefaultInfo].files.to_list()
    ]

def _package_dir(ctx, label):
    return join("packages", import_path(label, ctx.label))

def _inputs(ctx, units, files):
    """Returns the lines of the manifest of what the command reads, and the files in them."""
    src_dirs = {directory: True for directory in ctx.attr.src_dirs}
    placed = [(join("src", locate(ctx, file, src_dirs)[1]), file, "") for file in ctx.files.srcs]
    placed += [(path, file, "") for path, file in _files_by_name(ctx, ctx.attr.inputs, "deps")]
    placed += [(join(_package_dir(ctx, file.owner), path_in_package(file)), file, "") for file in files]
    lines = []
    for unit in units:
        directory = _package_dir(ctx, unit.label)
        if directory == _package_dir(ctx, ctx.label):
            directory = "deps"
        placed += [(join(directory, name), file, str(unit.label)) for name, file in unit.outputs]
        lines += [override(str(unit.label), str(other)) for other in unit.below]
    return lines + [entry(file, path, owner) for path, file, owner in placed], [file for _, file, _ in placed]

def _vs_compile_impl(ctx):
    for name in ctx.attr.copies.values():
        if name not in ctx.attr.outs:
            fail("%r must be one of outs" % name)
    below = gather(ctx.attr.deps)
    lines, inputs = _inputs(ctx, below.units.to_list(), below.files.to_list())
    before = write_manifest(ctx, ".inputs", lines)
    after = write_manifest(ctx, ".copies", [entry(file, path) for path, file in _files_by_name(ctx, ctx.attr.copies, "")])
    outputs = declare_outputs(ctx, ctx.attr.outs)
    out_dir = outputs.values()[0].dirname
    tools = ctx.attr.tools + ([ctx.attr.tool] if ctx.attr.tool else [])

    ctx.actions.run_shell(
        inputs = depset(inputs + ctx.files.copies + ctx.files.tools + [before, after, ctx.file._lay_out], transitive = [below.store]),
        outputs = outputs.values(),
        tools = [tool[DefaultInfo].files_to_run for tool in tools if tool[DefaultInfo].files_to_run.executable],
        command = _PROLOGUE,
        arguments = [
            str(ctx.label),
            ctx.file._lay_out.path,
            before.path,
            after.path,
            out_dir + ".work",
            out_dir,
            ctx.executable.tool.path if ctx.attr.tool else "",
            ctx.expand_location(ctx.attr.cmd),
            " ".join(ctx.attr.outs),
        ] + ctx.attr.args,
        mnemonic = "VsCompile",
        progress_message = "Compiling %s" % ctx.label,
        use_default_shell_env = True,
    )
    return unit_providers(ctx, below, outputs)

vs_compile = rule(
    implementation = _vs_compile_impl,
    doc = "Runs a shell command on a unit's sources. Each output is a directory and an output group.",
    attrs = dict(
        LAY_OUT_ATTRS,
        srcs = attr.label_list(allow_files = True, doc = "Laid out in $SRC, as by vs_assembly."),
        src_dirs = attr.string_list(doc = "As for vs_assembly."),
        outs = attr.string_list(mandatory = True, allow_empty = False, doc = "The directories that cmd fills, under $OUT."),
        cmd = attr.string(mandatory = True, doc = "Bash, run with -euo pipefail. $(execpath ...) names one of tools."),
        args = attr.string_list(doc = 'What cmd gets as "$@".'),
        tool = attr.label(executable = True, allow_files = True, cfg = "exec", doc = "A program, which cmd finds as $TOOL."),
        tools = attr.label_list(allow_files = True, cfg = "exec", doc = "More programs or files for cmd."),
        deps = attr.label_list(
            allow_files = True,
            doc = "The outputs of a vs_compile of this package are laid over each other in $DEPS/<output>, and " +
                  "those of another in $PACKAGES/<package>/<output>. Any other file is at $PACKAGES/<package>/<path>.",
        ),
        inputs = attr.label_keyed_string_dict(allow_files = True, doc = "More for $DEPS, each with the name of its output."),
        copies = attr.label_keyed_string_dict(allow_files = True, doc = "Added to the named outputs after cmd has run."),
    ),
)
