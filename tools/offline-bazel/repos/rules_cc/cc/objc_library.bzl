"""Forwards to the rule that is built into Bazel."""

load(":built_in.bzl", "built_in")

def objc_library(**attrs):
    built_in("objc_library")(**attrs)
