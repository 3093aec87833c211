workspace(name = "vsgen")

load("//rules:repositories.bzl", "vsgen_binary")

vsgen_binary()
