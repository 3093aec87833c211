"""The main program of python.unittest and python.pytest.

Usage: vsgen_run_tests.py [OPTION...] unittest|pytest FILE [ARGUMENT...]

It fails if the file has no tests. A file whose tests are all skipped or deselected passes.

  --start-in=DIR                    the project's directory
  --distribution=NAME==VERSION      what importlib.metadata is to know of the project
  --entry-point=GROUP:NAME=OBJECT   likewise
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import pathlib
import sys
import tempfile
import types
import unittest
from typing import Iterator, TypeVar

T = TypeVar("T")


def in_shard(tests: list[T]) -> list[T]:
    """Returns those that Bazel's shard_count gives to this run."""
    return tests[int(os.environ.get("TEST_SHARD_INDEX", 0)) :: int(os.environ.get("TEST_TOTAL_SHARDS", 1))]


def install_metadata(distribution: str, entry_points: list[str]) -> None:
    """Makes the project look installed, and puts its scripts on the PATH."""
    name, _, version = distribution.partition("==")
    site = pathlib.Path(tempfile.mkdtemp(dir=os.environ.get("TEST_TMPDIR")))
    info = site / f"{name.replace('-', '_').replace('.', '_')}-{version}.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    sections: dict[str, str] = {}
    for group, _, entry in (entry_point.partition(":") for entry_point in entry_points):
        sections[group] = sections.get(group, f"[{group}]\n") + entry + "\n"
        if group == "console_scripts":
            program, _, target = entry.partition("=")
            module, _, function = target.partition(":")
            (site / program).write_text(f"#!{sys.executable}\nimport sys, {module}\nsys.exit({module}.{function}())\n")
            (site / program).chmod(0o755)
    (info / "entry_points.txt").write_text("\n".join(sections.values()))
    sys.path.append(str(site))
    os.environ["PATH"] = str(site) + os.pathsep + os.environ.get("PATH", "")
    os.environ["PYTHONPATH"] = os.pathsep.join(sys.path)  # for a test that starts Python again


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


def cases_of(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        yield from cases_of(test) if isinstance(test, unittest.TestSuite) else [test]


class ShardedProgram(unittest.TestProgram):
    found = 0

    def runTests(self) -> None:
        if "TEST_TOTAL_SHARDS" in os.environ:
            cases = list(cases_of(self.test))
            self.found, self.test = len(cases), unittest.TestSuite(in_shard(cases))
        super().runTests()


def run_unittest(file: str, arguments: list[str]) -> int:
    try:
        module = load(file)
    except unittest.SkipTest as reason:
        print("skipped:", reason)
        return 0
    program = ShardedProgram(module, argv=[file, *arguments], exit=False)
    if not program.result.wasSuccessful():
        return 1
    return 0 if program.result.testsRun or program.result.skipped or program.found else no_tests(file)


def run_pytest(file: str, arguments: list[str]) -> int:
    import pytest

    class Plugin:
        """Takes this shard's tests, and tells pytest's reasons for running nothing apart."""

        has_tests = False

        def pytest_collectreport(self, report: types.SimpleNamespace) -> None:
            self.has_tests = self.has_tests or report.skipped

        def pytest_itemcollected(self) -> None:
            self.has_tests = True

        @pytest.hookimpl(trylast=True)
        def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
            if "TEST_TOTAL_SHARDS" in os.environ:  # a plugin may have shuffled them
                own = set(in_shard(sorted(item.nodeid for item in items)))
                items[:] = [item for item in items if item.nodeid in own]

        @pytest.hookimpl(tryfirst=True)
        def pytest_load_initial_conftests(self, early_config: pytest.Config) -> None:
            early_config.known_args_namespace.cov_fail_under = 0  # it is meant for all files together

    # The runfiles may be read-only.
    arguments = ["-o", "cache_dir=" + os.path.join(os.environ.get("TEST_TMPDIR", "."), ".pytest_cache"), *arguments]
    if "XML_OUTPUT_FILE" in os.environ:
        arguments.insert(0, "--junitxml=" + os.environ["XML_OUTPUT_FILE"])
    plugin = Plugin()
    status = pytest.main([file, *arguments], plugins=[plugin])
    if status == pytest.ExitCode.NO_TESTS_COLLECTED:
        return 0 if plugin.has_tests else no_tests(file)
    return int(status)


def no_tests(file: str) -> int:
    if os.environ.get("TESTBRIDGE_TEST_ONLY"):
        print(file + ": no test matches --test_filter")
        return 0
    print(file + ": no test ran. Add one, or narrow the patterns of each.", file=sys.stderr)
    return 1


def main() -> int:
    words = sys.argv[1:]
    options: dict[str, list[str]] = {}
    while words[0].startswith("--"):
        name, _, value = words.pop(0).partition("=")
        options.setdefault(name, []).append(value)
    framework, file, *arguments = words
    sys.path[:] = map(os.path.abspath, sys.path)
    for directory in options.get("--start-in", []):
        file, *arguments = (os.path.relpath(word, directory) if os.path.exists(word) else word for word in [file, *arguments])
        os.chdir(directory)
    for distribution in options.get("--distribution", []):
        install_metadata(distribution, options.get("--entry-point", []))
    if "TEST_SHARD_STATUS_FILE" in os.environ:
        pathlib.Path(os.environ["TEST_SHARD_STATUS_FILE"]).touch()
    if os.environ.get("TESTBRIDGE_TEST_ONLY"):  # Bazel's --test_filter
        arguments += ["-k", os.environ["TESTBRIDGE_TEST_ONLY"]]
    sys.dont_write_bytecode = True
    return {"pytest": run_pytest, "unittest": run_unittest}[framework](file, arguments)


if __name__ == "__main__":
    sys.exit(main())
