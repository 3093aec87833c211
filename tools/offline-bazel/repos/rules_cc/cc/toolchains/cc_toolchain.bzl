"""Forwards to the rule that is built into Bazel."""

load("//cc:built_in.bzl", "built_in")

def cc_toolchain(**attrs):
    built_in("cc_toolchain")(**attrs)
