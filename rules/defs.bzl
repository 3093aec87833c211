"""The rules that generated build files use, and those that run vsgen from Bazel.

They need no other ruleset. docs/bazel.md describes them.
"""

load("//rules/private:assembly.bzl", _vs_assembly = "vs_assembly")
load("//rules/private:compile.bzl", _vs_compile = "vs_compile")
load("//rules/private:run.bzl", _vsgen = "vsgen", _vsgen_test = "vsgen_test")

vs_assembly = _vs_assembly
vs_compile = _vs_compile
vsgen = _vsgen
vsgen_test = _vsgen_test
