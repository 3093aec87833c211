"""Gives the provider another name, so that cc_info.bzl can have the real one."""

BuiltInCcInfo = CcInfo
