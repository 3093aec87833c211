"""Runs any compiler or code generator on a unit, through vs_compile, and any command as a test."""

load(":rule.star", "rule")

_RULES = "@vsgen//rules:defs.bzl"

def _inputs(ctx, s):
    """Returns the outputs of the used units that vsgen's rules do not build. They find those of their own kinds."""
    inputs = {}
    for used in ctx.uses(s):
        supplied = ctx.outputs(used)
        if not supplied.get("vs_compile"):
            inputs.update({supplied[output]: output for output in used.outputs if output in supplied})
    return inputs

def _outputs(ctx, s, outs, implied = False):
    """Declares a target for each declared output that is among outs, and returns what the adapter is to."""
    labels = {"vs_compile": ":" + s.name}
    for output in outs:
        if output in s.outputs:
            name = s.name + "_" + output
            ctx.target("filegroup", name = name, attrs = {"output_group": output, "srcs": [":" + s.name]}, implied = implied)
            labels[output] = ":" + name
    return labels

def _compile(ctx, s, outs, sets, attrs):
    """Declares a unit's vs_compile, and a target for each declared output that is among outs."""
    ctx.target("vs_compile", name = s.name, bzl = _RULES, attrs = attrs | {
        "deps": ctx.deps(s) + attrs.get("deps", []),
        "inputs": _inputs(ctx, s),
        "outs": outs,
        "src_dirs": rule.source_dirs(s, *sets),
        "srcs": ctx.files(s, *sets),
    })
    return _outputs(ctx, s, outs)

def _adapter(cmd, tool = None, tools = [], args = [], sets = []):
    """Returns an adapter that runs a shell command once for each unit.

    Args:
      cmd: Bash. It reads $SRC and $DEPS/<output>, and writes $OUT/<output>.
      tool: The label of a program, which cmd finds as $TOOL.
      tools: More labels, which cmd finds with $(execpath ...).
      args: What cmd gets as "$@", or a function of the source set that returns it.
      sets: The names of the sets to lay out in $SRC. The default is all.
    """

    def adapter(ctx, s):
        if not s.outputs:
            fail('unit %s has a command but nothing for it to write: add outputs = ["name"]' % s.name)
        return _compile(ctx, s, list(s.outputs), sets, {
            "args": args(s) if type(args) == "function" else args,
            "cmd": cmd,
            "tool": tool,
            "tools": tools,
        })

    return adapter

def _located(command):
    """Returns the label in each $(rootpath ...)."""
    return [rest.partition(")")[0].strip() for rest in command.replace("$$", "").split("$(rootpath ")[1:]]

def _test(ctx, slot):
    """Declares a test that runs the slot's cmd, with the files that this names, its sources, and the resources of its role."""
    if not hasattr(slot, "source_sets") or not slot.attrs.get("cmd"):
        fail('command.test is for a slot with attrs = {"cmd": "..."}, which %s is not' % slot.name)
    named = _located(" ".join(list(slot.attrs.get("setup", [])) + [slot.attrs["cmd"]]))
    data = named + ctx.files(slot, "resources")
    ctx.target("vs_command_test", name = slot.name, bzl = _RULES, attrs = {"data": data + ctx.files(ctx.sources) if ctx.sources else data})

command = struct(adapter = _adapter, compile = _compile, inputs = _inputs, outputs = _outputs, test = _test)
