"""Implements vs_typescript."""

load(":node.bzl", "NODE_ATTRS", "bundled_node", "describe", "describe_unit", "package_dir", "script", "write_dependencies")
load(":unit.bzl", "declare_outputs", "gather", "unit_providers")

_OUTPUTS = ["dts", "js", "resources"]

def _exec_path(file):
    return file.path

def _copy(output, files, dirs = []):
    return {"dirs": dirs, "files": [describe(file) for file in files], "output": output}

def _seen_of(unit):
    """Returns what the compiler gets of a unit below."""
    return [unit.typings] if unit.typings else [file for name, file in unit.outputs if name == "dts"]

def _typescript_impl(ctx):
    outputs = declare_outputs(ctx, _OUTPUTS + ctx.attr.outs + ctx.attr.copies.values())
    typings = ctx.actions.declare_file(ctx.label.name + ".typings.json")
    below = gather(ctx.attr.deps, ctx.attr.types)
    units = below.units.to_list()
    configs = ctx.files.tsconfig + ctx.files.configs + ctx.files.package_json
    declarations = [file for target, name in ctx.attr.inputs.items() if name == "dts" for file in target[DefaultInfo].files.to_list()]
    copies = [_copy(name, target[DefaultInfo].files.to_list()) for target, name in ctx.attr.copies.items()]
    dependencies = depset(transitive = [below.files, below.store])
    deps = write_dependencies(ctx, ".deps", dependencies)
    types = write_dependencies(ctx, ".types", below.types)

    manifest = ctx.actions.declare_file(ctx.label.name + ".manifest.json")
    ctx.actions.write(manifest, json.encode({
        "args": ctx.attr.args,
        "conditions": ctx.attr.conditions,
        "configs": [describe(file) for file in configs],
        "copies": copies + [_copy("resources", ctx.files.resources, ctx.attr.resource_dirs)],
        "declarations": [describe(file) for file in declarations],
        "deps": deps.path,
        "dir": package_dir(ctx.label),
        "options": json.decode(ctx.attr.options),
        "outputs": {name: directory.path for name, directory in outputs.items()},
        "packageType": ctx.attr.package_type,
        "srcDirs": ctx.attr.src_dirs,
        "srcs": [describe(file) for file in ctx.files.srcs],
        "tsc": ctx.executable.tool.path,
        "tsconfig": ctx.file.tsconfig and describe(ctx.file.tsconfig)["at"],
        "typeNames": below.type_names.to_list(),
        "types": types.path,
        "typings": typings.path,
        "units": [describe_unit(ctx, unit, _exec_path) for unit in units],
    }))

    node = bundled_node(ctx.attr.tool)
    inputs = ctx.files.srcs + ctx.files.resources + ctx.files.copies + ctx.files.tools + ctx.files._scripts + configs + declarations
    inputs += [file for unit in units for file in _seen_of(unit)] + [manifest, deps, types] + ([node] if node else [])
    ctx.actions.run_shell(
        inputs = depset(inputs, transitive = [dependencies]),
        outputs = outputs.values() + [typings],
        tools = [ctx.attr.tool[DefaultInfo].files_to_run],
        command = 'exec "$@"',
        arguments = [node.path if node else "node", script(ctx, "compile.cjs").path, manifest.path],
        mnemonic = "VsTypeScript",
        progress_message = "Compiling TypeScript %s" % ctx.label,
        use_default_shell_env = True,
    )
    return unit_providers(ctx, below, outputs, typings, ctx.files.srcs + ctx.files.resources + configs)

_typescript = rule(
    implementation = _typescript_impl,
    attrs = dict(
        NODE_ATTRS,
        srcs = attr.label_list(allow_files = True),
        src_dirs = attr.string_list(),
        resources = attr.label_list(allow_files = True),
        resource_dirs = attr.string_list(),
        tsconfig = attr.label(allow_single_file = True),
        configs = attr.label_list(allow_files = True),
        options = attr.string(),
        args = attr.string_list(),
        tool = attr.label(mandatory = True, executable = True, allow_files = True, cfg = "exec"),
        tools = attr.label_list(allow_files = True, cfg = "exec"),
        deps = attr.label_list(allow_files = True),
        types = attr.label_list(allow_files = True),
        outs = attr.string_list(),
        inputs = attr.label_keyed_string_dict(allow_files = True),
        copies = attr.label_keyed_string_dict(allow_files = True),
    ),
)

def vs_typescript(name, options = {}, declared_apart = [], **attrs):
    """Compiles a unit with tsc, and declares NAME_dts, NAME_js and NAME_resources for its outputs.

    Args:
      name: The target.
      options: Compiler options, as in a tsconfig.
      declared_apart: Those of the three that the build file declares itself.
      **attrs: As docs/bazel.md lists them.
    """
    _typescript(name = name, options = json.encode(options), **attrs)
    common = {key: attrs[key] for key in ["compatible_with", "restricted_to", "tags", "testonly", "visibility"] if key in attrs}
    for output in _OUTPUTS:
        group = "%s_%s" % (name, output)
        if group not in declared_apart:
            native.filegroup(name = group, srcs = [":" + name], output_group = output, **common)
