"""How every package of this monorepo is built."""

load("@vsgen//starlark/adapters:cc.star", "cc")

FLAVOURS = ["free", "paid"]
BUILD_TYPES = {"debug": ["-O0"], "release": ["-O2"]}

def c_package(flavours = FLAVOURS, flavour_layers = False, tests = False, deps = []):
    """Declares a variant for each flavour and build type, such as freeDebug.

    Args:
      flavours: The flavours, or [] for a package with build types alone.
      flavour_layers: Whether each flavour has sources of its own, in src/<flavour>.
      tests: Whether there is a test program, in src/test.
      deps: The packages of this monorepo that the main layer needs.
    """
    vsgen.options(visibility = ["//examples/monorepo:__subpackages__"])
    variants.layers("main", "test", *flavours)
    variants.roles("production", "test")
    variant_sources.defaults(adapter = cc.library, sets = {"c": ["src/{layer}"]})
    variant_sources.layer_rule("main", uses = flavours)

    for flavour in flavours or [""]:
        for build_type, copts in BUILD_TYPES.items():
            name = flavour + build_type.title() if flavour else build_type
            layers = ["main"] + ([flavour] if flavour_layers else [])
            variants.variant(name, roles = {"production": layers, "test": layers + ["test"] if tests else []})
            variant_sources.variant(name, attrs = {"copts": copts})

            # A library without flavours has no freeDebug, so its debug stands in.
            variant_sources.unit(name, "main", deps = [variant_dep(dep, fallback = [build_type]) for dep in deps])

    if tests:
        variant_sources.layer_rule("test", uses = ["main"])
        variant_artifacts.slot("tests", "test", adapter = cc.test, attrs = {"size": "small"})
