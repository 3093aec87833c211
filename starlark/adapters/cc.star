"""C and C++: cc.library for units, cc.binary and cc.test for slots."""

load(":rule.star", "rule")

_EXTENSIONS = {
    "hdrs": [".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc", ".tpp"],
    "srcs": [".c", ".cc", ".cpp", ".cxx", ".S", ".s"],
}

def _library_attrs(_ctx, s):
    code = [name for name in s.sets if name != "resources"]
    return {
        # A slot holds all the code of its units, whatever order they link in,
        # and tests that register themselves are not dropped.
        "alwayslink": True,
        # Bazel refuses the workspace's root here, and searches it anyway.
        "includes": [d for d in rule.source_dirs(s, *code) if code and (d != "." or vsgen.package_name())],
    }

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def adapter(kind, **how):
        return rule.adapter(kind, bzl and bzl.replace("{kind}", kind), only = "unit" if "sets" in how else "slot", **how)

    return struct(
        library = adapter("cc_library", sets = {"*": ["srcs", "hdrs"], "resources": "data"}, extensions = _EXTENSIONS, attrs = _library_attrs),
        binary = adapter("cc_binary"),
        test = adapter("cc_test", attrs = {"linkstatic": True}),
        loaded_from = _adapters,
    )

cc = _adapters("@rules_cc//cc:{kind}.bzl")
