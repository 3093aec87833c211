"""Implements the repository that holds the vsgen program."""

_SOURCE_DIRS = ["cmd", "docs", "gen", "internal", "model", "starlark"]
_DEEPEST = 8

def _watch_sources(ctx, root):
    """Has Bazel build the program again when its source changes."""
    if hasattr(ctx, "watch_tree"):
        for name in _SOURCE_DIRS:
            ctx.watch_tree(root.get_child(name))
        ctx.watch(root.get_child("go.mod"))
        return

    # Before Bazel 7.1, resolving a label is the only way to watch a file.
    level = [(name, root.get_child(name)) for name in _SOURCE_DIRS]
    for _ in range(_DEEPEST):
        entries = [(name + "/" + child.basename, child) for name, directory in level for child in directory.readdir()]
        level = [(name, child) for name, child in entries if "." not in child.basename and child.basename != "testdata"]
        for name, _ in entries:
            if name.endswith((".go", ".html", ".js", ".md", ".star")) and not name.endswith("_test.go"):
                ctx.path(Label("//:" + name))

def _build(ctx, program):
    go = ctx.which("go")
    if not go:
        fail("Building vsgen needs Go on the PATH. Install it, or give the path of a vsgen program.")
    root = ctx.path(Label("//:go.mod")).dirname
    _watch_sources(ctx, root)
    ctx.report_progress("Building vsgen")
    result = ctx.execute(
        [go, "build", "-trimpath", "-buildvcs=false", "-o", ctx.path(program), "./cmd/vsgen"],
        environment = {"CGO_ENABLED": "0", "GOARCH": "", "GOOS": "", "GOWORK": "off"},
        working_directory = str(root),
    )
    if result.return_code:
        fail("Building vsgen failed:\n" + result.stderr)

def _binary_repository_impl(ctx):
    program = "bin/vsgen.exe" if ctx.os.name.startswith("windows") else "bin/vsgen"
    if ctx.attr.path:
        supplied = ctx.path(ctx.attr.path) if "/" in ctx.attr.path else ctx.which(ctx.attr.path)
        if not supplied or not supplied.exists:
            fail("There is no program %s. Give an absolute path, or a name on the PATH." % ctx.attr.path)
        ctx.symlink(supplied, program)
    else:
        _build(ctx, program)
    ctx.file("BUILD.bazel", 'alias(name = "vsgen", actual = "%s", visibility = ["//visibility:public"])\n' % program)

binary_repository = repository_rule(
    implementation = _binary_repository_impl,
    attrs = {"path": attr.string(doc = "An absolute path, or a name on the PATH. Without it, the program is built with the host's Go.")},
)
