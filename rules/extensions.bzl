"""Set-up for MODULE.bazel. Without any, vsgen is built from source when first run."""

load("//rules/private:binary.bzl", "binary_repository")

def _vsgen_impl(ctx):
    paths = [tag.path for module in ctx.modules if module.is_root for tag in module.tags.binary]
    if len(paths) > 1:
        fail("vsgen.binary() can be called only once")
    binary_repository(name = "vsgen_binary", path = paths[0] if paths else "")

vsgen = module_extension(
    implementation = _vsgen_impl,
    tag_classes = {
        "binary": tag_class(
            doc = "Chooses a vsgen program. Only the root module's choice counts.",
            attrs = {"path": attr.string(mandatory = True, doc = "An absolute path, or a name on the PATH.")},
        ),
    },
)
