load(":library.bzl", "library")

library(
    name = "gtest",
    hdrs = ["include/gtest/gtest.h"],
    includes = ["include"],
)

# As under layering_check, this does not give its users the header.
library(
    name = "gtest_main",
    srcs = ["main.cc"],
    implementation_deps = [":gtest"],
)
