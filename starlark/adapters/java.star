"""Java: java.library for units, java.binary and java.test for slots."""

load(":common.star", "code_sets", "declare", "inherited")
load(":rule.star", "rule")

_EXTENSIONS = {"srcs": [".java", ".srcjar"]}

def _library_attrs(_ctx, s):
    # Bazel strips one prefix. With several places it goes by its own
    # rule, which looks for a "resources" or "java" directory in each path.
    directories = rule.source_dirs(s, "resources")
    if len(directories) != 1 or s.sets["resources"].srcs:
        return {}
    parts = [part for part in [vsgen.package_name(), directories[0]] if part not in ["", "."]]
    return {"resource_strip_prefix": "/".join(parts) or None}

def _has_code(ctx, s):
    code = code_sets(s)
    if not code or ctx.files(s, *code) == ctx.files(s, each = False, *code):
        return bool(code)

    # All its files may have targets of their own.
    labels = [src for name in code for src in s.sets[name].srcs if src.startswith((":", "//", "@"))]
    return bool(labels or ctx.list(s, each = False, include = ["**/*.java", "**/*.srcjar"], *code))

def _program(ctx, slot, kind, bzl, class_attr):
    def attrs(ctx, slot):
        if ctx.file:
            # The file is compiled as it would be in its unit, and its class is named after its path.
            return inherited(ctx, "javacopts", "plugins") | {
                "deps": ctx.deps(ctx.file.set.owner, uses = False),
                class_attr: ctx.file.relative.rpartition(".")[0].replace("/", "."),
            }

        # Bazel would guess the class from the target's name, which is never right here.
        if not slot.attrs.get(class_attr) and not (slot.attrs.get("main_class") and slot.attrs.get("use_testrunner") == False):
            fail('slot %s needs its class: add attrs = {"%s": "com.example.Name"}' % (slot.name, class_attr))
        return {}

    deps = "deps" if ctx.file or ctx.sources else "runtime_deps"
    return declare(ctx, slot, kind, bzl, extensions = _EXTENSIONS, deps = deps, attrs = attrs)

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def library(ctx, s):
        # Bazel refuses deps without sources.
        is_unit = not hasattr(s, "source_sets")
        deps = "deps" if is_unit and _has_code(ctx, s) else "exports"
        sets = {"*": "srcs", "resources": "resources"}
        declare(ctx, s, "java_library", bzl, sets = sets, extensions = _EXTENSIONS, deps = deps, attrs = _library_attrs)

    def binary(ctx, slot):
        return _program(ctx, slot, "java_binary", bzl, "main_class")

    def test(ctx, slot):
        return _program(ctx, slot, "java_test", bzl, "test_class")

    return struct(binary = binary, library = library, loaded_from = _adapters, test = test)

java = _adapters("@rules_java//java:{kind}.bzl")
