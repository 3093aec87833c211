"""Stands in for main_module, which the built-in rules lack."""

def with_main(attrs):
    module = attrs.pop("main_module", None)
    if not module:
        return attrs
    if "main" in attrs:
        fail("main and main_module exclude each other")
    main = attrs["name"] + "_main.py"
    native.genrule(
        name = attrs["name"] + "_main",
        outs = [main],
        cmd = """echo 'import runpy; runpy.run_module("%s", run_name="__main__", alter_sys=True)' >$@""" % module,
    )
    return dict(attrs, main = main, srcs = attrs.get("srcs", []) + [main])
