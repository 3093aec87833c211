"""Node.js: node.test and node.runner, which run the files of a slot as tests."""

load(":common.star", "RULES", "listed", "passes_over", "unique")
load(":rule.star", "rule")

_EXTENSIONS = [".cjs", ".cts", ".js", ".jsx", ".mjs", ".mts", ".ts", ".tsx"]

# A runner reads these, if it finds them where it is started.
_RUNNER_CONFIGS = [
    name + extension
    for name in ["jest.config", "vite.config", "vitest.config"]
    for extension in [".cjs", ".cts", ".js", ".json", ".mjs", ".mts", ".ts"]
] + [".mocharc" + extension for extension in [".cjs", ".js", ".json", ".jsonc", ".mjs", ".yaml", ".yml"]]

def package_attrs(ctx):
    """Returns the attributes that tell a rule of the nearest package.json.

    Args:
      ctx: An adapter's.

    Returns:
      A dict. A file of another package may not be exported, so that only gives its type.
    """
    own = ctx.find("package.json")
    if own:
        return {"package_json": own}
    for depth in range(1, len(vsgen.package_name().split("/")) + 1):
        outer = ctx.read_json("../" * depth + "package.json")
        if outer != None:
            return {"package_type": "module"} if type(outer) == "dict" and outer.get("type") == "module" else {}
    return {}

def inner_manifests(ctx, directories):
    """Returns the package.json files between the package's own and some source directories."""
    above = ["/".join(name.split("/")[:depth]) for name in directories for depth in range(1, name.count("/") + 1)]
    return [found for found in [ctx.find(name + "/package.json") for name in unique(above)] if found]

def conditions_of(ctx, slot):
    """Returns those of a slot's units."""
    return unique([condition for unit in slot.source_sets for condition in ctx.conditions(unit)])

def _src(ctx, slot):
    if ctx.file:
        return ctx.file.path
    own = listed(ctx, ctx.sources, include = ["**/*js"]) if ctx.sources else []
    if not slot.attrs.get("src") and len(own) != 1:
        fail('slot %s needs the files to run: add each = ["**/*.test.ts"], or attrs = {"src": "path/to/file.ts"}' % slot.name)
    return slot.attrs.get("src") or own[0].path

def _scripts_of_ts_project(ctx, slot):
    """Returns the directories with the scripts of the units that ts_project compiles, and the files that it leaves as they are."""
    directories, files = [], []
    for unit in slot.source_sets:
        supplied = ctx.outputs(unit)
        directories = directories + supplied.get("script_dirs", [])
        files = files + supplied.get("passed_through", [])
    return unique(directories), files

def _declare(ctx, slot, attrs):
    if passes_over(ctx, _EXTENSIONS) or ctx.file and ctx.file.path.endswith((".d.cts", ".d.mts", ".d.ts")):
        return False

    def all_attrs(ctx, slot):
        script_dirs, passed_through = _scripts_of_ts_project(ctx, slot)
        data = attrs.get("data", []) + inner_manifests(ctx, rule.source_dirs(slot)) + (ctx.files(ctx.sources) if ctx.sources else [])
        optional = {"conditions": conditions_of(ctx, slot), "data": data + passed_through, "script_dirs": script_dirs}
        return attrs | package_attrs(ctx) | {"src": _src(ctx, slot)} | {name: value for name, value in optional.items() if value != []}

    return rule.adapter("vs_node_test", RULES, attrs = all_attrs, only = "slot", own = None)(ctx, slot)

def _test(ctx, slot):
    """Runs a file with Node.js: a plain script, or one that uses node:test."""
    return _declare(ctx, slot, {})

def _runner(program, args = []):
    """Returns an adapter that runs a file with a test runner.

    Args:
      program: The runner's label, such as "@npm//bin:vitest".
      args: What comes before the file on its command line, such as ["run"].
    """
    args = list(args)

    def runner(ctx, slot):
        configs = [found for found in [ctx.find(name) for name in _RUNNER_CONFIGS] if found]
        return _declare(ctx, slot, {"runner": program, "runner_args": args} | ({"data": configs} if configs else {}))

    return runner

node = struct(runner = _runner, test = _test)
