"""Set-up for MODULE.bazel. docs/bazel.md describes it."""

load("//rules/private:binary.bzl", "binary_repository")
load("//rules/private:npm.bzl", "npm_repository")

_NAME_IS_TAKEN = """\
{first} and {second} both call their npm packages "{name}", and all modules share these names.
In one of the two, choose another name, and keep the old one for its build files:
  vsgen.npm_packages(name = "my_{name}", package_json = ...)
  use_repo(vsgen, {name} = "my_{name}")"""

def _describe(module):
    return "the root module" if module.is_root else "the module " + module.name

def _declare_npm_packages(ctx):
    owners = {}
    for module in ctx.modules:
        for tag in module.tags.npm_packages:
            if tag.name in owners:
                fail(_NAME_IS_TAKEN.format(first = owners[tag.name], second = _describe(module), name = tag.name))
            owners[tag.name] = _describe(module)
            npm_repository(name = tag.name, package_json = tag.package_json)

def _metadata(ctx, root):
    """Tells "bazel mod tidy" which repositories the root module uses, and keeps the extension out of the lock file."""
    if not hasattr(ctx, "watch"):  # it came in Bazel 7.1, as did reproducible
        return None
    tags = root.tags.npm_packages if root else []
    return ctx.extension_metadata(
        root_module_direct_deps = [tag.name for tag in tags if not ctx.is_dev_dependency(tag)] +
                                  (["vsgen_binary"] if root and root.name == "vsgen" else []),
        root_module_direct_dev_deps = [tag.name for tag in tags if ctx.is_dev_dependency(tag)],
        reproducible = True,
    )

def _vsgen_impl(ctx):
    root = ctx.modules[0] if ctx.modules[0].is_root else None
    paths = [tag.path for tag in root.tags.binary] if root else []
    if len(paths) > 1:
        fail("vsgen.binary() can be called only once")
    binary_repository(name = "vsgen_binary", path = paths[0] if paths else "")
    _declare_npm_packages(ctx)
    return _metadata(ctx, root)

vsgen = module_extension(
    implementation = _vsgen_impl,
    tag_classes = {
        "binary": tag_class(
            doc = "Chooses a vsgen program. Only the root module's choice counts.",
            attrs = {"path": attr.string(mandatory = True, doc = "An absolute path, or a name on the PATH.")},
        ),
        "npm_packages": tag_class(
            doc = "Declares a repository with a label for each package and program of an installed node_modules.",
            attrs = {
                "name": attr.string(default = "npm", doc = "The repository's name, which no other module may have taken."),
                "package_json": attr.label(mandatory = True, doc = "The file beside node_modules."),
            },
        ),
    },
)
