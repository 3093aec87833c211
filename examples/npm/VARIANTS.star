"""One source tree as an npm package, with ES modules and CommonJS."""

load("@vsgen//starlark/adapters:bundle.star", "bundle")
load("@vsgen//starlark/adapters:node.star", "node")
load("@vsgen//starlark/adapters:typescript.star", "typescript")

variants.layers("main", "test")
variants.roles("production", "test")
variants.matrix([["esm", "cjs"]], roles = {"production": ["main"], "test": ["main", "test"]})
variant_sources.defaults(adapter = typescript.tsc("@npm//bin:tsc"), infer = True, outputs = ["js", "dts"], ts = {"tsconfig": "tsconfig.json"})
variant_sources.layer("main", sets = {"ts": {"exclude": ["**/*.test.ts"], "src_dirs": ["src", "{variant}"]}}, resolve = {"*": "@npm//:{name}"})
variant_sources.layer("test", sets = {"ts": {"include": ["**/*.test.ts"], "src_dirs": ["src"]}}, ts = {"types": ["@npm//:@types/node"]})
variant_artifacts.slot("dist", "production", outputs = ["js", "dts"], primary = True)
variant_artifacts.slot("tests", "test", adapter = node.test, each = ["**/*.test.ts"], attrs = {"size": "small"})
bundle("package", {".": ["package.json"], "cjs": [":cjs_dist"], "esm": [":esm_dist"]})
