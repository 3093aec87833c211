"""Shell programs as components, each with its sources and several binaries."""

# buildifier: disable=name-conventions
Settings = model.type("Settings", props = {
    "language": prop.string(default = "en", values = ["de", "en"]),
    "trace": prop.bool(default = False, doc = "Print each command before it runs."),
    "file": prop.string(read_only = True, doc = "What these settings are written to."),
})

# buildifier: disable=name-conventions
Binary = model.type("Binary", props = {
    "settings": Settings,
    "inputs": prop.list(prop.ref(model.Set), doc = "The sets to join, in order."),
})

# buildifier: disable=name-conventions
Component = model.type("Component", props = {
    "sources": prop.map(model.Set),
    "binaries": prop.map(Binary, mandatory = True),
})

# buildifier: disable=name-conventions
_Writable = model.view("Writable", of = Settings)

# buildifier: disable=name-conventions
_Applied = model.type("Applied")

def _name_of(binary):
    return binary.owner.name + "_" + binary.name

def _name_file(settings):
    settings.file = _name_of(settings.owner) + "_settings.sh"

def _take_sources(binary, sources):
    binary.inputs.extend(sources.values())

def _declare(ctx, binary):
    name, settings = _name_of(binary), binary.settings
    lines = ["#!/bin/sh", "language=" + settings.language] + (["set -x"] if settings.trace else [])
    ctx.target("genrule", name + "_settings", attrs = {
        "cmd": "printf '%s\\n' " + " ".join([repr(line) for line in lines]) + " > $@",
        "outs": [settings.file],
    })
    parts = [settings.file] + [file.path for found in binary.inputs for file in ctx.list(found)]
    ctx.target("genrule", name, attrs = {
        "cmd": "cat %s > $@" % " ".join(["$(execpath %s)" % part for part in parts]),
        "executable": True,
        "outs": [name + ".sh"],
        "srcs": parts,
    })

def _declare_all(ctx):
    for binary in model.all(Binary):
        _declare(ctx, binary)

def _apply_once():
    if model.all(_Applied):
        return
    model.element("components_applied", _Applied)
    variant_sources.language("sh", include = ["*.sh"])
    model.each(_Writable, finalize = _name_file)
    model.each(Binary, inputs = [".owner.sources"], finalize = _take_sources)
    variant_sources.when_adapted(_declare_all)

def component(name, **values):
    """Declares a component, and returns it."""
    _apply_once()
    return model.element(name, Component, **values)
