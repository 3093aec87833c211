"""Finds the rules that are built into Bazel."""

def _unavailable_impl(ctx):
    fail("%s can be loaded but not built: the stand-in for rules_cc has no compiler on this release" % ctx.label)

_unavailable = rule(_unavailable_impl, attrs = {"deps": attr.label_list()})

def _placeholder(name, deps = [], visibility = None, **_attrs):
    _unavailable(name = name, deps = deps, visibility = visibility)

def built_in(kind):
    """Returns a built-in rule. Bazel 9 has none for C, nor for the shell, and gets one that only loads."""
    return getattr(native, kind) if hasattr(native, "sh_binary") else _placeholder
