"""Python: python.library for units, python.binary and python.test for slots."""

load(":rule.star", "rule")

def _library_attrs(_ctx, s):
    # Every layer is a root for imports, so modules import one another by plain names.
    code = [name for name in s.sets if name != "resources"]
    return {"imports": rule.source_dirs(s, *code) if code else []}

def _program_attrs(_ctx, slot):
    if not slot.attrs.get("main"):
        fail('slot %s needs the file to start from: add attrs = {"main": "path/to/file.py"}' % slot.name)
    return {"srcs": [slot.attrs["main"]]}

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""

    def adapter(kind, **how):
        return rule.adapter(kind, bzl and bzl.replace("{kind}", kind), only = "unit" if "sets" in how else "slot", **how)

    return struct(
        library = adapter("py_library", sets = {"*": "srcs", "resources": "data"}, extensions = {"srcs": [".py"]}, attrs = _library_attrs),
        binary = adapter("py_binary", attrs = _program_attrs),
        test = adapter("py_test", attrs = _program_attrs),
        loaded_from = _adapters,
    )

python = _adapters("@rules_python//python:{kind}.bzl")
