"""Implements vs_assembly."""

load(":layout.bzl", "LAY_OUT_ATTRS", "entry", "join", "locate", "override", "write_manifest")

def _vs_assembly_impl(ctx):
    src_dirs = {directory: True for directory in ctx.attr.src_dirs}
    owners = {
        file: owner
        for target, owner in ctx.attr.label_owners.items()
        for file in target[DefaultInfo].files.to_list()
    }
    lines = [override(winner, loser) for winner, losers in ctx.attr.overrides.items() for loser in losers]
    prefixes = {}
    for target, under in ctx.attr.prefixes.items():
        for file in target[DefaultInfo].files.to_list():
            prefixes.setdefault(file, []).extend(under.split(":"))

    # Two targets may give one file, as an alias and its actual do, and only one may have a prefix.
    for target in ctx.attr.srcs if ctx.attr.prefixes else []:
        if target not in ctx.attr.prefixes:
            for file in target[DefaultInfo].files.to_list():
                prefixes.setdefault(file, []).append(".")
    for file in ctx.files.srcs:
        directory, path = locate(ctx, file, src_dirs)
        owner = owners.get(file) or ctx.attr.dir_owners.get(directory)
        lines += [entry(file, join(prefix if prefix != "." else "", path), owner) for prefix in prefixes.get(file, ["."])]
    manifest = write_manifest(ctx, ".manifest", lines)

    out = ctx.actions.declare_directory(ctx.label.name)
    ctx.actions.run_shell(
        inputs = ctx.files.srcs + [manifest, ctx.file._lay_out],
        outputs = [out],
        command = 'bash "$@"',
        arguments = [ctx.file._lay_out.path, str(ctx.label), manifest.path, out.path],
        mnemonic = "VsAssembly",
        progress_message = "Assembling %s" % ctx.label,
        use_default_shell_env = True,
    )
    return [DefaultInfo(files = depset([out]), runfiles = ctx.runfiles(files = [out]))]

vs_assembly = rule(
    implementation = _vs_assembly_impl,
    doc = "Lays files out in one directory, named like the target. Two files for one path fail the build.",
    attrs = dict(
        LAY_OUT_ATTRS,
        srcs = attr.label_list(allow_files = True, doc = "Files, and directories whose contents to take."),
        src_dirs = attr.string_list(doc = "Directories of this package. A file goes at its path below the innermost that holds it."),
        prefixes = attr.label_keyed_string_dict(
            allow_files = True,
            doc = 'For a member of srcs, the directory to put it in, or several with ":" between them.',
        ),
        dir_owners = attr.string_dict(doc = "The unit that each of src_dirs belongs to."),
        label_owners = attr.label_keyed_string_dict(allow_files = True, doc = "The unit that each other member of srcs belongs to."),
        overrides = attr.string_list_dict(doc = "For a unit, the units whose files its own replace."),
    ),
)
