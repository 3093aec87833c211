"""The rules that build a variant in a configuration of its own. They need Bazel 7.

docs/configurations.md describes them.
"""

load(
    "//rules/private:configured.bzl",
    _vs_configured = "vs_configured",
    _vs_configured_binary = "vs_configured_binary",
    _vs_configured_test = "vs_configured_test",
)

vs_configured = _vs_configured
vs_configured_binary = _vs_configured_binary
vs_configured_test = _vs_configured_test
