"""Implements the repository that holds the vsgen program."""

_SOURCE_DIRS = ["cmd", "docs", "gen", "internal", "model", "rules", "starlark"]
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
            if name.endswith((".go", ".html", ".js", ".md", ".star")) and not name.endswith("_test.go") and not name.startswith("rules/"):
                ctx.path(Label("//:" + name))

def _build(ctx, root, program):
    go = ctx.which("go")
    if not go:
        fail("Building vsgen needs Go on the PATH. Install it, or give the path of a vsgen program.")
    _watch_sources(ctx, root)
    ctx.report_progress("Building vsgen")
    result = ctx.execute(
        [go, "build", "-trimpath", "-buildvcs=false", "-o", ctx.path(program), "./cmd/vsgen"],
        environment = {"CGO_ENABLED": "0", "GOARCH": "", "GOOS": "", "GOWORK": "off"},
        working_directory = str(root),
    )
    if result.return_code:
        fail("Building vsgen failed:\n" + result.stderr)

def _link(ctx, path, program):
    if "/" not in path and hasattr(ctx, "getenv"):
        ctx.getenv("PATH")  # so that Bazel looks again when it changes
    supplied = ctx.path(path) if "/" in path else ctx.which(path)
    if not supplied or not supplied.exists:
        fail("There is no program %s. Install it on the PATH, or give its absolute path." % path)
    ctx.symlink(supplied, program)

def _binary_repository_impl(ctx):
    program = "bin/vsgen.exe" if ctx.os.name.startswith("windows") else "bin/vsgen"
    root = ctx.path(Label("//rules:defs.bzl")).dirname.dirname

    # The copy that "vsgen setup" makes has only the rules.
    if ctx.attr.path or not root.get_child("go.mod").exists:
        _link(ctx, ctx.attr.path or "vsgen", program)
    else:
        _build(ctx, root, program)
    ctx.file("BUILD.bazel", 'alias(name = "vsgen", actual = "%s", visibility = ["//visibility:public"])\n' % program)

binary_repository = repository_rule(
    implementation = _binary_repository_impl,
    attrs = {"path": attr.string(doc = "An absolute path, or a name on the PATH.")},
)
