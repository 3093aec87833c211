"""C and C++: cc.library for units, cc.binary and cc.test for slots."""

load(":common.star", "adapter", "import_roots", "inherited")

_EXTENSIONS = {
    "hdrs": [".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc", ".tpp"],
    "srcs": [".c", ".cc", ".cpp", ".cxx", ".S", ".s"],
}

def _includes(roots):
    # Bazel refuses the workspace's root here, and searches it anyway.
    package = vsgen.package_name()
    to_workspace = "/".join([".." for _ in package.split("/")]) if package else "."
    return sorted([root for root in roots if root != to_workspace])

def _library_attrs(ctx, s):
    return {
        # A slot holds all the code of its units, whatever order they link in,
        # and tests that register themselves are not dropped.
        "alwayslink": True,
        "includes": _includes(import_roots(ctx, s)),
    }

def _program_attrs(ctx, _slot):
    attrs = inherited(ctx, "conlyopts", "copts", "cxxopts", "features", "local_defines")
    if ctx.sources:
        attrs["includes"] = _includes(ctx.import_roots(ctx.sources))
    return attrs

def _test_attrs(ctx, slot):
    return _program_attrs(ctx, slot) | {"linkstatic": True}

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    # A program has no hdrs.
    program = {"srcs": _EXTENSIONS["srcs"] + _EXTENSIONS["hdrs"]}
    return struct(
        library = adapter(
            "cc_library",
            bzl,
            sets = {"*": ["srcs", "hdrs"], "resources": "data"},
            extensions = _EXTENSIONS,
            attrs = _library_attrs,
        ),
        binary = adapter("cc_binary", bzl, extensions = program, attrs = _program_attrs),
        test = adapter("cc_test", bzl, extensions = program, attrs = _test_attrs),
        loaded_from = _adapters,
    )

cc = _adapters("@rules_cc//cc:{kind}.bzl")
