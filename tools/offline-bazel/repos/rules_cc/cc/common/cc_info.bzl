"""Forwards to the provider that is built into Bazel before 9."""

load(":built_in.bzl", "BuiltInCcInfo")

CcInfo = BuiltInCcInfo
