"""Java: java.library for units, java.binary and java.test for slots."""

load(":common.star", "RULES", "adapter_for", "code_sets", "inherited", "join", "label_names", "listed", "passes_over", "patterns", "warn_of_passed_over")
load(":rule.star", "rule")

_EXTENSIONS = {"srcs": [".java", ".srcjar"]}
_FOREIGN = (".groovy", ".kt", ".scala")

def _is_conventional(directory):
    """Returns whether Bazel strips just this directory when it is given no prefix."""
    segments = join(vsgen.package_name(), directory).split("/")
    return segments[-3:-2] == ["src"] and segments[-1] == "resources" and segments.count("src") == 1

def _resource_attrs(ctx, s):
    """Returns the attributes that put each resource at its path below its own directory. Bazel strips only one prefix."""
    files = ctx.files(s, "resources")
    directories = rule.source_dirs(s, "resources")
    named = s.sets["resources"].srcs if "resources" in s.sets else []
    if len(directories) > 1 and ctx.can_list:
        paths = [file.path for file in ctx.list(s, "resources")]
        directories = [name for name in directories if any([name == "." or path.startswith(name + "/") for path in paths])]
    if len(directories) == 1 and all([src.startswith(directories[0] + "/") for src in named]):
        return {"resource_strip_prefix": join(vsgen.package_name(), directories[0]) or None, "resources": files}
    if "resource_strip_prefix" in s.attrs or all([_is_conventional(name) for name in directories]):
        return {"resources": files}
    name = s.name + "_resource_files"
    ctx.target("vs_files", name = name, bzl = RULES, attrs = {"src_dirs": directories, "srcs": files})
    return {"resource_strip_prefix": join(vsgen.package_name(), name), "resources": [":" + name]}

def _has_code(ctx, s):
    code = code_sets(s)
    if not code or ctx.files(s, *code) == ctx.files(s, each = False, *code):
        return bool(code)

    # All its files may have targets of their own.
    labels = label_names([s.sets[name] for name in code])
    return bool(labels or ctx.list(s, each = False, include = ["**/*.java", "**/*.srcjar"], *code))

def _warn_of_foreign(ctx, s):
    for name in code_sets(s):
        files = [file.path for file in listed(ctx, s, name, include = patterns(_FOREIGN))]
        warn_of_passed_over(ctx, s.sets[name], files, {_FOREIGN: "Give its unit an adapter that is made with rule.adapter."})

def _program(ctx, slot, kind, bzl, class_attr):
    if passes_over(ctx, [".java"]):
        return False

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
    return adapter_for(kind, bzl, extensions = _EXTENSIONS, deps = deps, attrs = attrs)(ctx, slot)

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def library(ctx, s):
        # Bazel refuses deps without sources.
        is_unit = not hasattr(s, "source_sets")
        deps = "deps" if is_unit and _has_code(ctx, s) else "exports"
        sets = {"*": "srcs", "resources": []}
        adapter_for("java_library", bzl, sets = sets, extensions = _EXTENSIONS, deps = deps, attrs = _resource_attrs)(ctx, s)
        _warn_of_foreign(ctx, s)
        return {"classes": ":" + s.name} if "classes" in s.outputs else None

    def binary(ctx, slot):
        return _program(ctx, slot, "java_binary", bzl, "main_class")

    def test(ctx, slot):
        return _program(ctx, slot, "java_test", bzl, "test_class")

    return struct(binary = binary, library = library, loaded_from = _adapters, test = test)

java = _adapters("@rules_java//java:{kind}.bzl")
