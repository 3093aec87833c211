"""Makes an adapter for any Bazel rule. The other adapters build on it."""

_RESOURCES = ["resources"]

def _adapter(
        kind,
        bzl = None,
        sets = {},
        extensions = {},
        deps = "deps",
        attrs = {},
        outputs = None,
        only = None,
        uses = None,
        own = "srcs",
        each = True):
    """Returns an adapter that writes one target for a unit, a slot or one file of a slot.

    Args:
      kind: The rule, such as "kt_jvm_library".
      bzl: The file to load it from, or None for a native rule.
      sets: From a set's name, or "*" for all others, to the attribute or attributes that get its files.
      extensions: From an attribute to the only extensions that it takes, such as [".kt"].
      deps: The attribute for a unit's uses and deps, or a slot's units. None drops them.
      attrs: More attributes, or a function of (ctx, s) that returns them.
      outputs: From an output's name to its label, in which {name} is the target's name.
      only: "unit" or "slot", to refuse the other.
      uses: The attribute for a unit's uses, if the rule keeps them apart from its deps.
      own: The attribute or attributes for a slot's own files: its sources, and the file of each.
      each: False leaves out of the sets those files that have a target of their own. Resources stay.
    """
    includes = {attr: ["**/*" + extension for extension in taken] for attr, taken in extensions.items()}
    named_sets = [(name, _as_list(targets)) for name, targets in sets.items()]

    def add_files(ctx, values, targets, owner, names, found):
        for attr in targets:
            include = includes.get(attr)
            _add(values, attr, ctx.files(owner, include = include, each = each or names == _RESOURCES, *names))
            if include and attr == targets[0]:
                _add(values, attr, _labels_without_extension(found))

    def adapter(ctx, s):
        subject = "slot" if hasattr(s, "source_sets") else "unit"
        if only and only != subject:
            fail("this adapter for %s is for %ss, and %s is a %s" % (kind, only, s.name, subject))
        values = dict(attrs(ctx, s) if type(attrs) == "function" else attrs)
        held = _named_sets(s)
        for name, targets in named_sets:
            chosen = [(key, one) for key, one in held if (key not in sets if name == "*" else key == name)]
            found = [one for _, one in chosen]

            # No set is called "*", so with no others it stands for no files.
            names = [key for key, _ in chosen] if name == "*" and found else [name]
            add_files(ctx, values, targets, s, names, found)
        if own and ctx.file:
            _add(values, _as_list(own)[0], [ctx.file.path])
        if own and ctx.sources:
            add_files(ctx, values, _as_list(own), ctx.sources, [], [ctx.sources])
        if uses and subject == "unit":
            _add(values, uses, [":" + used.name for used in ctx.uses(s)])
        if deps:
            _add(values, deps, ctx.deps(s, uses = not uses or subject == "slot"))
        ctx.target(kind, name = s.name, bzl = bzl, attrs = values)
        if outputs == None:
            return None
        return {output: label.replace("{name}", s.name) for output, label in outputs.items()}

    return adapter

def _add(values, attr, more):
    values[attr] = values[attr] + more if attr in values else more

def _as_list(names):
    return [names] if type(names) == "string" else names

def _named_sets(s):
    """Returns the sets of a unit or of a slot's units, each with the name that it has there."""
    units = s.source_sets if hasattr(s, "source_sets") else [s]
    return [pair for unit in units for pair in unit.sets.items()]

def _labels_without_extension(sets):
    # No extension tells what a genrule makes, so it goes to the first attribute.
    return [
        src
        for found in sets
        for src in found.srcs
        if src.startswith((":", "//", "@")) and "." not in src.replace(":", "/").split("/")[-1]
    ]

def _source_dirs(s, *names):
    """Returns the source directories of the named sets, or of all, sorted."""
    return sorted({directory: True for name, found in _named_sets(s) if not names or name in names for directory in found.src_dirs})

rule = struct(
    adapter = _adapter,
    source_dirs = _source_dirs,
)
