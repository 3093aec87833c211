"""The registry's releases before 1.17.0.bcr.2 call cc_library without loading it, which Bazel 9 refuses."""

load("@rules_cc//cc:cc_library.bzl", "cc_library")

def library(**attrs):
    numbers = [int(part) for part in native.module_version().split(".") if part.isdigit()]
    (cc_library if numbers >= [1, 17, 0, 2] else native.cc_library)(visibility = ["//visibility:public"], **attrs)
