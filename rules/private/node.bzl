"""Describes inputs to the Node.js scripts in node/."""

load(":unit.bzl", "import_path", "repository_path")

NODE_ATTRS = {
    "conditions": attr.string_list(doc = "Those that select among the imports and exports of a package.json."),
    "package_json": attr.label(allow_single_file = True, doc = "The package's own package.json."),
    "package_type": attr.string(doc = 'Without package_json, the "type" of the nearest one above.'),
    "_scripts": attr.label(default = Label("//rules/private/node:scripts")),
}

def script(ctx, name):
    """Returns one of the scripts."""
    return [file for file in ctx.files._scripts if file.basename == name][0]

def package_dir(label):
    """Returns the directory of a label's package in a scratch tree."""
    return "/".join([part for part in [label.workspace_root, label.package] if part]) or "."

def describe(file):
    """Returns an Input, as tree.cjs has it."""
    short = file.short_path
    return {"at": "external" + short[2:] if short.startswith("../") else short, "path": file.path}

def describe_unit(ctx, unit, path_of):
    """Returns a Unit, as tree.cjs has it, in which path_of gives the path of each file."""
    return {
        "below": [str(label) for label in unit.below],
        "dir": package_dir(unit.label),
        "importPath": import_path(unit.label, ctx.label),
        "label": str(unit.label),
        "outputs": {name: path_of(file) for name, file in unit.outputs},
        "repositoryPath": repository_path(unit.label, ctx.label),
        "typings": unit.typings and path_of(unit.typings),
    }

def _dependency_line(file):
    """Returns a file's two paths, or those of the npm package that holds it."""
    segments = file.short_path.split("/")
    excess = 0
    if "node_modules" in segments[:-1]:
        name = segments.index("node_modules") + 1
        excess = max(0, len(segments) - name - (2 if segments[name].startswith("@") else 1))
    return "%s\t%s" % (file.path.rsplit("/", excess)[0], file.short_path.rsplit("/", excess)[0])

def write_dependencies(ctx, suffix, files):
    """Writes a list for packages.cjs. Analysis never expands the depset, which may be huge.

    Args:
      ctx: The rule's context.
      suffix: What follows the target's name in that of the list.
      files: A depset.

    Returns:
      The list's file.
    """
    lines = ctx.actions.args()
    lines.set_param_file_format("multiline")
    lines.add_all(files, map_each = _dependency_line, uniquify = True, expand_directories = False)
    listing = ctx.actions.declare_file(ctx.label.name + suffix)
    ctx.actions.write(listing, lines)
    return listing

def bundled_node(program):
    """Returns the Node.js that a program brings along, as those of rules_js do.

    Args:
      program: A target, or None.

    Returns:
      A file, or None.
    """
    if not program:
        return None
    found = [file for file in program[DefaultInfo].default_runfiles.files.to_list() if file.basename == "node"]

    # The one in node_bin is a wrapper that works only below the program's launcher.
    real = [file for file in found if "node_modules/" not in file.short_path and not file.dirname.endswith("/node_bin")]
    return real[0] if real else None
