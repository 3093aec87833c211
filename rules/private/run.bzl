"""Implements vsgen and vsgen_test."""

_BINARY = Label("@vsgen_binary//:vsgen")
_BINARY_ATTR = attr.label(mandatory = True, executable = True, allow_files = True, cfg = "target")

def _quote(text):
    return "'" + text.replace("'", "'\\''") + "'"

def _launcher(ctx, script, files):
    runfiles = ctx.runfiles(files = files + [ctx.executable.binary]).merge(ctx.attr.binary[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = script, runfiles = runfiles)]

def _runner_impl(ctx):
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    ctx.actions.write(script, '#!/usr/bin/env bash\nexec ./%s "$@"\n' % _quote(ctx.executable.binary.short_path), is_executable = True)
    return _launcher(ctx, script, [])

_vsgen_runner = rule(implementation = _runner_impl, attrs = {"binary": _BINARY_ATTR}, executable = True)

def _check_impl(ctx):
    if not ctx.file.workspace.is_source or ctx.file.workspace.owner.workspace_root:
        fail("workspace must be a source file of the main repository, such as //:MODULE.bazel")
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    ctx.actions.expand_template(
        template = ctx.file._template,
        output = script,
        substitutions = {
            "{{anchor}}": _quote(ctx.file.workspace.short_path),
            "{{binary}}": _quote(ctx.executable.binary.short_path),
        },
        is_executable = True,
    )
    return _launcher(ctx, script, [ctx.file.workspace])

_vsgen_check_test = rule(
    implementation = _check_impl,
    attrs = {
        "binary": _BINARY_ATTR,
        "workspace": attr.label(mandatory = True, allow_single_file = True),
        "_template": attr.label(default = Label("//rules/private:check.sh.tpl"), allow_single_file = True),
    },
    test = True,
)

def vsgen(name, binary = _BINARY, **kwargs):
    """Declares a target that runs vsgen on the workspace, for `bazel run`.

    Args:
      name: The target's name.
      binary: The vsgen program. The default is that of the repository vsgen_binary.
      **kwargs: Common attributes. `args` are passed to vsgen.
    """
    _vsgen_runner(name = name, binary = binary, **kwargs)

def vsgen_test(name, binary = _BINARY, workspace = None, size = "small", tags = [], **kwargs):
    """Declares a test that fails, with the diff, when a build file is out of date.

    It reads the real source tree, so it runs locally and is never cached.

    Args:
      name: The target's name.
      binary: As for vsgen.
      workspace: Any source file, through which the root is found. The default is this build file.
      size: As for any test.
      tags: Added to those that the test needs.
      **kwargs: Common attributes. `args` are passed to `vsgen check`.
    """
    _vsgen_check_test(
        name = name,
        binary = binary,
        workspace = workspace or ("BUILD.bazel" if "BUILD.bazel" in native.glob(["BUILD.*"], allow_empty = True) else "BUILD"),
        size = size,
        tags = tags + [tag for tag in ["external", "local", "no-cache", "no-remote", "no-sandbox"] if tag not in tags],
        **kwargs
    )
