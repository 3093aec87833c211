"""How every package of this monorepo is built."""

load("@vsgen//starlark/adapters:cc.star", "cc")

def c_package(flavours = [["free", "paid"]], layers = []):
    """Declares a variant for each flavour and build type, such as freeDebug.

    Args:
      flavours: The dimensions besides the build type.
      layers: The flavours that have sources of their own, in src/<flavour>.
    """
    vsgen.options(share = True, visibility = ["//examples/monorepo:__subpackages__"])
    variants.layers("main", *layers)
    variants.roles("production")
    variants.matrix(flavours + [["debug", "release"]], roles = {"production": ["main", "{trait}"]})
    variant_sources.defaults(adapter = cc.library, infer = True, sets = {"c": ["src/{layer}"]})
    variant_sources.variant("debug", attrs = {"copts": ["-O0"]})
    variant_sources.variant("release", attrs = {"copts": ["-O2"]})
