load(":toolchain.bzl", "system_python")

system_python()
