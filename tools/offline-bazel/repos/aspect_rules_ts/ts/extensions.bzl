"""Gives @npm_typescript//:tsc, which is the compiler that vsgen's tests have installed, whatever version is asked for."""

_BUILD = """\
load("@aspect_rules_js//js:defs.bzl", "js_binary")

js_binary(name = "tsc", entry_point = "tsc.cjs", visibility = ["//visibility:public"])
"""

def _compiler_impl(ctx):
    checkout = str(ctx.path(Label(":BUILD")).realpath).rpartition("/tools/offline-bazel/")[0]
    ctx.file("tsc.cjs", "require(%r);" % (checkout + "/testdata/npm/node_modules/ts5/lib/tsc.js"))
    ctx.file("BUILD", _BUILD)

_compiler = repository_rule(_compiler_impl)

def _typescript_impl(_ctx):
    _compiler(name = "npm_typescript")

typescript = module_extension(
    _typescript_impl,
    tag_classes = {"deps": tag_class({"version": attr.string(), "version_from": attr.label()})},
)
