"""Describes, for lay_out.sh, which file goes where in a directory."""

LAY_OUT_ATTRS = {
    "_lay_out": attr.label(default = Label("//rules/private:lay_out.sh"), allow_single_file = True),
}

def join(*parts):
    """Joins the parts of a path that are not empty."""
    return "/".join([part for part in parts if part])

def path_in_package(file):
    """Returns a source or generated file's path below its own package."""
    path = file.short_path.split("/", 2)[2] if file.short_path.startswith("../") else file.short_path
    package = file.owner.package
    return path[len(package) + 1:] if package and path.startswith(package + "/") else path

def locate(ctx, file, src_dirs):
    """Says where a file goes, below its source directory.

    Args:
      ctx: The rule's context.
      file: The file.
      src_dirs: A dict with the source directories as keys.

    Returns:
      The innermost source directory that holds the file, or None, and the file's
      new path. Outside every source directory, a file keeps only its name and a
      directory gives its contents.
    """
    if file.is_directory:
        return None, ""
    if file.owner.package == ctx.label.package and file.owner.workspace_root == ctx.label.workspace_root:
        segments = path_in_package(file).split("/")
        for depth in range(len(segments) - 1, -1, -1):
            directory = "/".join(segments[:depth]) or "."
            if directory in src_dirs:
                return directory, "/".join(segments[depth:])
    return None, file.basename

def entry(file, destination, owner = ""):
    """Returns the line that puts a file, or a directory's contents, at destination."""
    return "\t".join(["tree" if file.is_directory else "file", file.path, destination or ".", owner or "-"])

def override(winner, loser):
    """Returns the line that lets one owner's files replace another's."""
    return "\t".join(["override", winner, loser])

def write_manifest(ctx, suffix, lines):
    """Writes lines to a new file, and returns it."""
    manifest = ctx.actions.declare_file(ctx.label.name + suffix)
    ctx.actions.write(manifest, "".join([line + "\n" for line in lines]))
    return manifest
