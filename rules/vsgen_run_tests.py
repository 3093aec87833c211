"""The main program of python.unittest and python.pytest.

Usage: vsgen_run_tests.py unittest|pytest FILE [ARGUMENT...]

It fails if the file has no tests. A file whose tests are all skipped passes.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
import types
import unittest


def load(file: str) -> types.ModuleType:
    """Imports a file as part of its package, if it has one, so that relative imports work."""
    directory, name = os.path.split(os.path.splitext(os.path.abspath(file))[0])
    while os.path.exists(os.path.join(directory, "__init__.py")):
        directory, package = os.path.split(directory)
        name = package + "." + name
    sys.path.append(directory)
    if "." in name:
        return importlib.import_module(name)
    spec = importlib.util.spec_from_file_location(name, os.path.abspath(file))
    if spec is None or spec.loader is None:
        raise ImportError(file + " is no Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run_unittest(file: str, arguments: list[str]) -> int:
    try:
        module = load(file)
    except unittest.SkipTest as reason:
        print("skipped:", reason)
        return 0
    result = unittest.main(module, argv=[file, *arguments], exit=False).result
    if not result.wasSuccessful():
        return 1
    return 0 if result.testsRun or result.skipped else no_tests(file)


class SkipWatcher:
    """Tells pytest's two reasons for running nothing apart."""

    skipped = False

    def pytest_collectreport(self, report: types.SimpleNamespace) -> None:
        self.skipped = self.skipped or report.skipped


def run_pytest(file: str, arguments: list[str]) -> int:
    import pytest

    # The runfiles may be read-only.
    arguments = ["-o", "cache_dir=" + os.path.join(os.environ.get("TEST_TMPDIR", "."), ".pytest_cache"), *arguments]
    if "XML_OUTPUT_FILE" in os.environ:
        arguments.insert(0, "--junitxml=" + os.environ["XML_OUTPUT_FILE"])
    watcher = SkipWatcher()
    status = pytest.main([file, *arguments], plugins=[watcher])
    if status == pytest.ExitCode.NO_TESTS_COLLECTED:
        return 0 if watcher.skipped else no_tests(file)
    return int(status)


def no_tests(file: str) -> int:
    if os.environ.get("TESTBRIDGE_TEST_ONLY"):
        print(file + ": no test matches --test_filter")
        return 0
    print(file + ": no test ran. Add one, or narrow the patterns of each.", file=sys.stderr)
    return 1


def main() -> int:
    framework, file, *arguments = sys.argv[1:]
    if os.environ.get("TESTBRIDGE_TEST_ONLY"):  # Bazel's --test_filter
        arguments += ["-k", os.environ["TESTBRIDGE_TEST_ONLY"]]
    sys.dont_write_bytecode = True
    return {"pytest": run_pytest, "unittest": run_unittest}[framework](file, arguments)


if __name__ == "__main__":
    sys.exit(main())
