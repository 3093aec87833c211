"""Gives these other names, so that the files beside this one can have the real ones."""

BuiltInCcInfo = CcInfo
built_in_cc_common = cc_common
