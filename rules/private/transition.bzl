"""The transition from the command line's configuration to a variant's."""

_OPTION = "//command_line_option:"
_LISTS = ["conlyopt", "copt", "cxxopt", "features", "linkopt"]
_NAMES = _LISTS + ["compilation_mode", "platforms"]

# One variant may depend on a slot of another, which must not get the settings of both. So a
# transition that changes anything records the command line's. It does so in a feature, which
# no toolchain has. A flag of our own would reach the tools too, and have them built twice.
_RECORD = "vsgen_command_line="

SETTING_ATTRS = {
    "compilation_mode": attr.string(values = ["", "dbg", "fastbuild", "opt"], doc = "Replaces --compilation_mode."),
    "conlyopt": attr.string_list(doc = "Adds to --conlyopt."),
    "copt": attr.string_list(doc = "Adds to --copt."),
    "cxxopt": attr.string_list(doc = "Adds to --cxxopt."),
    "linkopt": attr.string_list(doc = "Adds to --linkopt. The common attribute features adds to --features."),
    "platform": attr.label(providers = [platform_common.PlatformInfo], doc = "Replaces --platforms."),
}

def _command_line(settings):
    for feature in settings[_OPTION + "features"]:
        if feature.startswith(_RECORD):
            return json.decode(feature.removeprefix(_RECORD))
    return {name: settings[_OPTION + name] for name in _LISTS} | {
        "compilation_mode": str(settings[_OPTION + "compilation_mode"]),
        "platforms": [str(platform) for platform in settings[_OPTION + "platforms"]],
    }

def _extended(flags, more):
    """Adds nothing that the flags end in, so that such a variant shares its actions with a plain build."""
    return flags if flags[-len(more):] == more else flags + more

def _to_variant_impl(settings, attr):
    given = _command_line(settings)
    wanted = {name: _extended(given[name], getattr(attr, name)) for name in _LISTS} | {
        "compilation_mode": attr.compilation_mode or given["compilation_mode"],
        "platforms": [str(attr.platform)] if attr.platform else given["platforms"],
    }
    if wanted != given:
        wanted["features"] = wanted["features"] + [_RECORD + json.encode(given)]
    return {_OPTION + name: value for name, value in wanted.items()}

to_variant = transition(
    implementation = _to_variant_impl,
    inputs = [_OPTION + name for name in _NAMES],
    outputs = [_OPTION + name for name in _NAMES],
)
