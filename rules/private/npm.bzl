"""Implements the repository that holds an installed node_modules."""

load(":launcher.bzl", "in_runfiles", "write_launcher")

# An install changes one of these.
_SIGNS_OF_CHANGE = [
    "node_modules/.modules.yaml",
    "node_modules/.package-lock.json",
    "node_modules/.yarn-integrity",
    "node_modules/.yarn-state.yml",
    "package-lock.json",
    "package.json",
    "pnpm-lock.yaml",
    "yarn.lock",
]

def _watch_installs(ctx, directory):
    """Has Bazel fetch the repository again after an install."""
    manifest = ctx.attr.package_json
    for name in _SIGNS_OF_CHANGE:
        file = ctx.path("%s/%s" % (directory, name))
        if hasattr(ctx, "watch"):
            ctx.watch(file)
        elif file.exists:
            # Before Bazel 7.1, resolving a label is the only way to watch a file.
            ctx.path(manifest.relative(":" + manifest.name[:-len("package.json")] + name))

def _script(ctx, name):
    script = ctx.path(Label("//rules/private/node:" + name))
    if hasattr(ctx, "watch"):
        ctx.watch(script)
    return script

def _npm_repository_impl(ctx):
    directory = ctx.path(ctx.attr.package_json).dirname
    _watch_installs(ctx, directory)
    if not directory.get_child("node_modules").exists:
        fail('There is no node_modules in %s. Run "npm install" there.' % directory)
    node = ctx.which("node")
    if not node:
        fail("@%s needs node on the PATH." % ctx.name)
    _script(ctx, "tree.cjs")
    defs = str(Label("//rules/private:npm.bzl"))
    result = ctx.execute([
        node,
        _script(ctx, "install.cjs"),
        directory.get_child("node_modules"),
        defs if defs.startswith("@") else "@" + defs,
        "/".join([ctx.attr.package_json.package, ctx.attr.package_json.name]).strip("/"),
    ])
    if result.return_code:
        fail("Reading %s/node_modules failed:\n%s" % (directory, result.stderr))

npm_repository = repository_rule(
    implementation = _npm_repository_impl,
    attrs = {"package_json": attr.label(mandatory = True, doc = "The file beside node_modules.")},
)

def _npm_program_impl(ctx):
    script = ctx.label.workspace_root.replace("external/", "../", 1) + "/" + ctx.attr.script
    return [DefaultInfo(
        executable = write_launcher(ctx, ctx.label.name + ".sh", [in_runfiles(ctx, script)]),
        runfiles = ctx.runfiles(transitive_files = ctx.attr.package[DefaultInfo].files),
    )]

npm_program = rule(
    implementation = _npm_program_impl,
    doc = "A program of an npm package.",
    executable = True,
    attrs = {
        "package": attr.label(mandatory = True, doc = "Its files, and those of all that it depends on."),
        "script": attr.string(mandatory = True, doc = "Its path in the repository."),
    },
)
