"""C and C++: cc.library for units, cc.binary and cc.test for slots."""

load(":common.star", "declare", "import_roots", "inherited")

_EXTENSIONS = {
    "hdrs": [".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc", ".tpp"],
    "srcs": [".c", ".cc", ".cpp", ".cxx", ".S", ".s"],
}

# A program has no hdrs.
_PROGRAM_EXTENSIONS = {"srcs": _EXTENSIONS["srcs"] + _EXTENSIONS["hdrs"]}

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

    def library(ctx, s):
        sets = {"*": ["srcs", "hdrs"], "resources": "data"}
        declare(ctx, s, "cc_library", bzl, sets = sets, extensions = _EXTENSIONS, attrs = _library_attrs)

    def binary(ctx, slot):
        return declare(ctx, slot, "cc_binary", bzl, extensions = _PROGRAM_EXTENSIONS, attrs = _program_attrs)

    def test(ctx, slot):
        return declare(ctx, slot, "cc_test", bzl, extensions = _PROGRAM_EXTENSIONS, attrs = _test_attrs)

    return struct(binary = binary, library = library, loaded_from = _adapters, test = test)

cc = _adapters("@rules_cc//cc:{kind}.bzl")
