"""Implements vs_configure_file."""

def _vs_configure_file_impl(ctx):
    template, out = ctx.file.template, ctx.outputs.out
    if ctx.attr.copy_only:
        ctx.actions.expand_template(template = template, output = out, substitutions = {})
        return
    values = {name: "1" for name in ctx.attr.defined}
    values.update(ctx.attr.values)
    args = ctx.actions.args().add_all([template, out, ctx.file._script, "1" if ctx.attr.at_only else "0"])
    for name, value in values.items():
        args.add_all([name, value])
    ctx.actions.run_shell(
        command = 'LC_ALL=C awk -f "$3" "${@:4}" <"$1" >"$2"',
        arguments = [args],
        inputs = [template, ctx.file._script],
        outputs = [out],
        mnemonic = "VsConfigureFile",
        progress_message = "Configuring " + out.short_path,
        use_default_shell_env = True,
    )

vs_configure_file = rule(
    implementation = _vs_configure_file_impl,
    doc = "Makes a file from a template, as CMake's configure_file does.",
    attrs = {
        "at_only": attr.bool(doc = "Whether to leave ${NAME} as it is, and replace only @NAME@."),
        "copy_only": attr.bool(doc = "Whether to replace nothing."),
        "defined": attr.string_list(doc = "Variables whose value is 1."),
        "out": attr.output(mandatory = True, doc = "The file to make."),
        "template": attr.label(mandatory = True, allow_single_file = True, doc = "The file to make it from."),
        "values": attr.string_dict(doc = "The other variables. One that has no value is empty, and false."),
        "_script": attr.label(default = ":configure_file.awk", allow_single_file = True),
    },
)
