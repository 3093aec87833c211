"""Set-up for MODULE.bazel. Without a binary, vsgen is built from source when first run."""

load("//rules/private:binary.bzl", "binary_repository")
load("//rules/private:npm.bzl", "npm_repository")

def _vsgen_impl(ctx):
    paths = [tag.path for module in ctx.modules if module.is_root for tag in module.tags.binary]
    if len(paths) > 1:
        fail("vsgen.binary() can be called only once")
    binary_repository(name = "vsgen_binary", path = paths[0] if paths else "")
    for module in ctx.modules:
        for tag in module.tags.npm_packages:
            npm_repository(name = tag.name, package_json = tag.package_json)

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
                "name": attr.string(default = "npm", doc = "The repository's name."),
                "package_json": attr.label(mandatory = True, doc = "The file beside node_modules."),
            },
        ),
    },
)
