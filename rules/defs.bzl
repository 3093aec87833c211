"""The rules that generated build files use, and those that run vsgen from Bazel.

They need no other ruleset. docs/bazel.md describes them.
"""

load("//rules/private:assembly.bzl", _vs_assembly = "vs_assembly")
load("//rules/private:command_test.bzl", _vs_command_test = "vs_command_test")
load("//rules/private:compile.bzl", _vs_compile = "vs_compile")
load("//rules/private:configure_file.bzl", _vs_configure_file = "vs_configure_file")
load("//rules/private:files.bzl", _vs_files = "vs_files")
load("//rules/private:node_test.bzl", _vs_node_test = "vs_node_test")
load("//rules/private:npm_test.bzl", _vs_npm_sources = "vs_npm_sources", _vs_npm_test = "vs_npm_test")
load("//rules/private:run.bzl", _vsgen = "vsgen", _vsgen_test = "vsgen_test")
load("//rules/private:typescript.bzl", _vs_typescript = "vs_typescript")

vs_assembly = _vs_assembly
vs_command_test = _vs_command_test
vs_compile = _vs_compile
vs_configure_file = _vs_configure_file
vs_files = _vs_files
vs_node_test = _vs_node_test
vs_npm_sources = _vs_npm_sources
vs_npm_test = _vs_npm_test
vs_typescript = _vs_typescript
vsgen = _vsgen
vsgen_test = _vsgen_test
