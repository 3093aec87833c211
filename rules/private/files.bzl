"""Implements vs_files."""

load(":layout.bzl", "join", "locate")

def _vs_files_impl(ctx):
    src_dirs = {directory: True for directory in ctx.attr.src_dirs}
    sources = {}
    for file in ctx.files.srcs:
        if file.is_directory:
            fail("%s is a directory, and only files can be given new paths" % file.short_path)
        path = locate(ctx, file, src_dirs)[1]
        if sources.setdefault(path, file) != file:
            fail("two files for %s:\n  %s\n  %s" % (path, sources[path].path, file.path))
    if ctx.attr.runfiles_in:
        repository = ctx.label.workspace_root.replace("external/", "", 1) or ctx.workspace_name
        links = {join(repository, ctx.label.package, ctx.attr.runfiles_in.rstrip("."), path): file for path, file in sources.items()}
        return [DefaultInfo(runfiles = ctx.runfiles(root_symlinks = links))]
    outputs = []
    for path, file in sources.items():
        outputs.append(ctx.actions.declare_file(join(ctx.label.name, path)))
        ctx.actions.symlink(output = outputs[-1], target_file = file)
    return [DefaultInfo(files = depset(outputs))]

vs_files = rule(
    implementation = _vs_files_impl,
    doc = "Gives each file again, at its path below its source directory, under a directory that is named like the target.",
    attrs = {
        "runfiles_in": attr.string(doc = "A directory of the package. The files are put there among the runfiles instead."),
        "src_dirs": attr.string_list(doc = "As for vs_assembly."),
        "srcs": attr.label_list(allow_files = True, doc = "Files, and no directories."),
    },
)
