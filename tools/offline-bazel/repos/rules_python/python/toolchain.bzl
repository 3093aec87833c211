"""Has the built-in rules run the python3 on the PATH."""

def system_python(name = "system"):
    if hasattr(native, "py_library"):
        native.toolchain(
            name = name,
            toolchain = "@bazel_tools//tools/python:_autodetecting_py_runtime_pair",
            toolchain_type = "@bazel_tools//tools/python:toolchain_type",
        )
