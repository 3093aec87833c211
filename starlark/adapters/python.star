"""Python: python.library for units, python.binary and python.test for slots."""

load(":common.star", "declare", "import_roots")

_EXTENSIONS = {"srcs": [".py"]}

def _library_attrs(ctx, s):
    # Every layer is a root for imports, so modules import one another by plain names.
    return {"imports": sorted(import_roots(ctx, s))}

def _main(ctx, slot):
    if ctx.file:
        return ctx.file.path
    own = ctx.list(ctx.sources, include = ["**/*.py"]) if ctx.sources else []
    if len(own) != 1:
        fail('slot %s needs the file to start from: add attrs = {"main": "path/to/file.py"}' % slot.name)
    return own[0].path

def _program_attrs(ctx, slot):
    main = slot.attrs.get("main") or _main(ctx, slot)
    return {
        "imports": sorted(ctx.import_roots(ctx.sources)) if ctx.sources else [],
        "main": main,
        "srcs": [main],
    }

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def library(ctx, s):
        sets = {"*": "srcs", "resources": "data"}
        declare(ctx, s, "py_library", bzl, sets = sets, extensions = _EXTENSIONS, attrs = _library_attrs)

    def binary(ctx, slot):
        return declare(ctx, slot, "py_binary", bzl, extensions = _EXTENSIONS, attrs = _program_attrs)

    def test(ctx, slot):
        return declare(ctx, slot, "py_test", bzl, extensions = _EXTENSIONS, attrs = _program_attrs)

    return struct(binary = binary, library = library, loaded_from = _adapters, test = test)

python = _adapters("@rules_python//python:{kind}.bzl")
