"""One program and its tests for two processors, in three builds."""

load("@vsgen//starlark/adapters:cc.star", "cc")

variants.layers("main")
variants.roles("production")
variants.matrix([["host", "arm64"], ["debug", "release", "asan"]], roles = {"production": ["main"]}, skip = [["arm64", "asan"]])
variant_sources.defaults(adapter = cc.library, sets = {"c": ["src"]}, infer = True)
variant_artifacts.slot("app", "production", adapter = cc.binary, sources = {"srcs": ["main.c"]}, primary = True)
variant_artifacts.slot("tests", "production", adapter = cc.test, each = ["**/*_test.c"])

variant_artifacts.configuration("debug", compilation_mode = "dbg")
variant_artifacts.configuration("release", compilation_mode = "opt")
variant_artifacts.configuration("asan", copt = ["-fsanitize=address"], linkopt = ["-fsanitize=address"])
variant_artifacts.configuration("arm64", platform = "//platforms:arm64", run_under = "qemu-aarch64")
