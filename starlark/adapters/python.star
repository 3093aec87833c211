"""Python: python.library for units; python.binary, python.test, python.unittest and python.pytest for slots."""

load(":common.star", "RULES", "adapter_for", "code_sets", "import_roots", "join", "listed", "other_files", "passes_over", "unique")

_EXTENSIONS = {"srcs": [".py"]}
_RUNNER = "@vsgen//rules:vsgen_run_tests.py"
_PYTEST_CONFIGS = [".pytest.ini", ".pytest.toml", "pytest.ini", "pytest.toml", "pyproject.toml", "setup.cfg", "tox.ini"]

def _above_packages(ctx, directory):
    """Returns the nearest directory above that has no __init__.py, as an import_root."""
    package = vsgen.package_name()
    path = join(package, directory)
    for _ in path.split("/"):
        path = path.rpartition("/")[0]
        if not path or not ctx.find("//%s/__init__.py" % path):
            break
    if path == package:
        return "."
    return path.removeprefix(package + "/") if not package or path.startswith(package + "/") else "//" + path

def _warn_of_package_as_root(ctx, found):
    for file in [] if found.import_root else listed(ctx, found, include = ["__init__.py"]):
        directory = file.path.rpartition("/")[0]
        if (directory or ".") in found.src_dirs and join(vsgen.package_name(), directory):
            shown = directory or "."
            ctx.warn(
                "%s has an __init__.py, but is a root for imports: its modules lose their package's name, and can hide standard ones" % shown,
                remedy = 'Give the set "import_root": %r. To keep it so, give it %r.' % (_above_packages(ctx, directory), shown),
                about = found,
            )

def _library_attrs(ctx, s):
    sets = [s.sets[name] for name in code_sets(s)]
    for found in sets:
        _warn_of_package_as_root(ctx, found)
    return {
        # Stubs and whatever else a package reads. Not every rules_python has pyi_srcs.
        "data": other_files(ctx, sets, [".py", ".pyc"]),
        "imports": sorted(import_roots(ctx, s)),
    }

def _modules_by_root(ctx, slot):
    """Returns the .py files of a slot's units: for each root, from their paths below it to their paths."""
    modules = {}
    for unit in slot.source_sets:
        for name in code_sets(unit):
            roots = ctx.import_roots(unit, name)
            for file in listed(ctx, unit, name, include = ["**/*.py"], each = False):
                for root in roots:
                    if root == "." or file.path.startswith(root + "/"):
                        modules.setdefault(root, {})[file.path.removeprefix(root + "/")] = file.path
    return modules

def _join_packages(ctx, slot):
    """Returns the targets that complete each package which has an __init__.py, and files under other roots.

    Python looks for such a package's modules in one directory alone.
    """
    if len(unique([root for unit in slot.source_sets for root in import_roots(ctx, unit)])) < 2:
        return []
    modules = _modules_by_root(ctx, slot)
    labels = []
    for root, own in modules.items():
        packages = tuple([name.removesuffix("__init__.py") for name in own if name.endswith("/__init__.py")])
        missing = {}
        for other, theirs in modules.items():
            missing.update({name: (other, path) for name, path in theirs.items() if name.startswith(packages) and name not in own})
        if missing:
            labels.append(":%s_joined%d" % (slot.name, len(labels) + 1))
            ctx.target("vs_files", name = labels[-1][1:], bzl = RULES, attrs = {
                "runfiles_in": root,
                "src_dirs": unique([other for other, _ in missing.values()]),
                "srcs": [path for _, path in missing.values()],
            })
    return labels

def _main(ctx, slot):
    if ctx.file:
        return ctx.file.path
    own = listed(ctx, ctx.sources, include = ["**/*.py"]) if ctx.sources else []
    if len(own) != 1:
        fail('slot %s needs the file to start from: add attrs = {"main": "path/to/file.py"}' % slot.name)
    return own[0].path

def _script_attrs(ctx, slot):
    if not slot.attrs.get("main_module"):
        main = slot.attrs.get("main") or _main(ctx, slot)
        return {"main": main, "srcs": [main]}
    if slot.attrs.get("main"):
        fail("slot %s has both main and main_module; drop one" % slot.name)
    return {}

def _runner_attrs(ctx, slot, framework):
    if not ctx.file and not ctx.sources:
        fail('slot %s needs the files to run: add each = ["**/test_*.py"]' % slot.name)
    return {"args": [framework, "$(rootpath %s)" % _main(ctx, slot)], "main": _RUNNER, "srcs": [_RUNNER]}

def _program(ctx, slot, kind, bzl, start):
    if not hasattr(slot, "source_sets"):
        return adapter_for(kind, bzl)(ctx, slot)  # which refuses a unit
    if passes_over(ctx, [".py"]):
        return False
    attrs = start(ctx, slot) | {
        "imports": sorted(ctx.import_roots(ctx.sources)) if ctx.sources else [],
        # An __init__.py of Bazel's making would hide the parts of a package that other layers have.
        "legacy_create_init": 0,
    }
    data = attrs.get("data", []) + _join_packages(ctx, slot) + other_files(ctx, [ctx.sources] if ctx.sources else [], [".py", ".pyc"])
    return adapter_for(kind, bzl, extensions = _EXTENSIONS, attrs = attrs if data == [] else attrs | {"data": data})(ctx, slot)

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""
    sets = {"*": "srcs", "resources": "data"}
    of_units = adapter_for("py_library", bzl, sets = sets, extensions = _EXTENSIONS, attrs = _library_attrs)

    def library(ctx, s):
        of_units(ctx, s)

    def binary(ctx, slot):
        return _program(ctx, slot, "py_binary", bzl, _script_attrs)

    def test(ctx, slot):
        return _program(ctx, slot, "py_test", bzl, _script_attrs)

    def unittest(ctx, slot):
        return _program(ctx, slot, "py_test", bzl, lambda ctx, slot: _runner_attrs(ctx, slot, "unittest"))

    def pytest_from(*labels):
        """Returns an adapter that runs a file's tests with pytest, given its label and those of its plugins."""
        if not labels or any([type(label) != "string" for label in labels]):
            fail('python.pytest needs the label of pytest, as in python.pytest("@pypi//pytest")')

        def start(ctx, slot):
            configs = [ctx.find(name) for name in _PYTEST_CONFIGS + ["conftest.py"]]
            return _runner_attrs(ctx, slot, "pytest") | {"data": [config for config in configs if config], "deps": list(labels)}

        def pytest(ctx, slot):
            return _program(ctx, slot, "py_test", bzl, start)

        return pytest

    return struct(binary = binary, library = library, loaded_from = _adapters, pytest = pytest_from, test = test, unittest = unittest)

python = _adapters("@rules_python//python:{kind}.bzl")
