"""Java: java.library for units, java.binary and java.test for slots."""

load(":rule.star", "rule")

def _library_attrs(_ctx, s):
    # Bazel strips one prefix. With several places it goes by its own
    # rule, which looks for a "resources" or "java" directory in each path.
    directories = rule.source_dirs(s, "resources")
    if len(directories) != 1 or s.sets["resources"].srcs:
        return {}
    parts = [part for part in [vsgen.package_name(), directories[0]] if part not in ["", "."]]
    return {"resource_strip_prefix": "/".join(parts) or None}

def _requires(attr):
    def attrs(_ctx, slot):
        # Bazel would guess the class from the target's name, which is never right here.
        if not slot.attrs.get(attr) and not (slot.attrs.get("main_class") and slot.attrs.get("use_testrunner") == False):
            fail('slot %s needs its class: add attrs = {"%s": "com.example.Name"}' % (slot.name, attr))
        return {}

    return attrs

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def adapter(kind, **how):
        return rule.adapter(kind, bzl and bzl.replace("{kind}", kind), only = "unit" if "sets" in how else "slot", **how)

    def library(ctx, s):
        # Bazel refuses deps without sources.
        has_code = [name for name in getattr(s, "sets", []) if name != "resources"]
        return adapter(
            "java_library",
            sets = {"*": "srcs", "resources": "resources"},
            extensions = {"srcs": [".java", ".srcjar"]},
            deps = "deps" if has_code else "exports",
            attrs = _library_attrs,
        )(ctx, s)

    return struct(
        library = library,
        binary = adapter("java_binary", deps = "runtime_deps", attrs = _requires("main_class")),
        test = adapter("java_test", deps = "runtime_deps", attrs = _requires("test_class")),
        loaded_from = _adapters,
    )

java = _adapters("@rules_java//java:{kind}.bzl")
