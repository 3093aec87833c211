"""Python: python.library for units; python.binary, python.test, python.unittest and python.pytest for slots."""

load(":common.star", "adapter_for", "code_sets", "import_roots", "join", "listed", "other_files", "passes_over", "unique")
load(":python_path.star", "join_packages", "keep_hidden_files_out", "script_imports")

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
        "data": other_files(ctx, sets, [".py", ".pyc"]) + join_packages(ctx, s.name, [s], ctx.units(s)),
        "imports": sorted(import_roots(ctx, s)),
    }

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
        if type(main) != "string" or main.startswith((":", "//", "@")):
            return {"main": main, "srcs": [main]}
        return {"imports": script_imports(ctx, slot, main), "main": main, "srcs": [main] + keep_hidden_files_out(ctx, slot, main)}
    if slot.attrs.get("main"):
        fail("slot %s has both main and main_module; drop one" % slot.name)
    return {}

def _runner_attrs(ctx, slot, framework):
    if not ctx.file and not ctx.sources:
        fail('slot %s needs the files to run: add each = ["**/test_*.py"]' % slot.name)
    return {"args": [framework, "$(rootpath %s)" % _main(ctx, slot)], "main": _RUNNER, "srcs": [_RUNNER]}

def _word(text):
    """Returns an argument as Bazel passes it on unchanged."""
    return "'%s'" % text.replace("$", "$$").replace("'", "'\\''") if any([c in text for c in " '\"$\\".elems()]) else text

def _project_attrs(ctx, slot, packages, framework, paths):
    """Returns those for a test that starts in its project, with all that is installed there."""
    project, package = ctx._pyproject(), vsgen.package_name()
    if paths:
        attrs = {"args": [framework] + [join(package, path) for path in paths], "main": _RUNNER, "srcs": [_RUNNER]}
    else:
        attrs = _runner_attrs(ctx, slot, framework)
    options = ["--start-in=" + project["Dir"]] if project["Dir"] else []
    if project["Name"]:
        options.append("--distribution=%s==%s" % (project["Name"], project["Version"] or "0.0.0"))
        options.extend(["--entry-point=" + entry for entry in project["EntryPoints"] or []])
    names, files = project["ForTests"] or [], [join(project["Dir"], "pyproject.toml")]
    if framework == "pytest":
        above = package.split("/") if package else []
        names = unique(names + ["pytest"])
        files += [project["Pytest"]] + [join("/".join(above[:depth]), "conftest.py") for depth in range(len(above) + 1)]
    return attrs | {
        "args": [_word(option) for option in options] + attrs["args"],
        "data": unique([found for found in [ctx.find("//" + path) for path in files if path] if found]),
        "deps": [packages.replace("{declared}", name) for name in names],
    }

def _program(ctx, slot, kind, bzl, start):
    if not hasattr(slot, "source_sets"):
        return adapter_for(kind, bzl)(ctx, slot)  # which refuses a unit
    if passes_over(ctx, [".py"]):
        return False
    attrs = start(ctx, slot)
    attrs |= {
        "imports": attrs.get("imports", []) + (sorted(ctx.import_roots(ctx.sources)) if ctx.sources else []),
        # An __init__.py of Bazel's making would hide the parts of a package that other layers have.
        "legacy_create_init": 0,
    }
    data = attrs.get("data", []) + join_packages(ctx, slot.name, slot.source_sets, slot.source_sets) + other_files(ctx, [ctx.sources] if ctx.sources else [], [".py", ".pyc"])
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

    def project(packages = "@pypi//{declared}"):
        """Returns what tests a project as its manifests say, given the label of a package in which {declared} is its name."""

        def adapter(framework, paths):
            return lambda ctx, slot: _program(ctx, slot, "py_test", bzl, lambda ctx, slot: _project_attrs(ctx, slot, packages, framework, paths))

        return struct(
            doctests = lambda *paths: adapter("pytest", list(paths)),
            pytest = adapter("pytest", []),
            resolve = {"*": packages},
            unittest = adapter("unittest", []),
        )

    return struct(binary = binary, library = library, loaded_from = _adapters, project = project, pytest = pytest_from, test = test, unittest = unittest)

python = _adapters("@rules_python//python:{kind}.bzl")
