"""Makes an adapter for any Bazel rule. The other adapters build on it."""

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

    def adapter(ctx, s):
        subject = "slot" if hasattr(s, "source_sets") else "unit"
        if only and only != subject:
            fail("this adapter for %s is for %ss, and %s is a %s" % (kind, only, s.name, subject))
        values = dict(attrs(ctx, s) if type(attrs) == "function" else attrs)

        def add(attr, more):
            values[attr] = values[attr] + more if attr in values else more

        def add_files(targets, owner, names, found):
            for index, attr in enumerate(_as_list(targets)):
                include = ["**/*" + extension for extension in extensions.get(attr, [])]
                add(attr, ctx.files(owner, include = include, each = each or names == ["resources"], *names))
                if include and index == 0:
                    add(attr, _labels_without_extension(found))

        for name, targets in sets.items():
            # No set is called "*", so with no others it stands for no files.
            names = [found.name for found in _sets(s, []) if name == "*" and found.name not in sets] or [name]
            add_files(targets, s, names, _sets(s, names))
        if own and ctx.file:
            add(_as_list(own)[0], [ctx.file.path])
        if own and ctx.sources:
            add_files(own, ctx.sources, [], [ctx.sources])
        if uses and subject == "unit":
            add(uses, [":" + used.name for used in ctx.uses(s)])
        if deps:
            add(deps, ctx.deps(s, uses = not uses or subject == "slot"))
        ctx.target(kind, name = s.name, bzl = bzl, attrs = values)
        if outputs == None:
            return None
        return {output: label.replace("{name}", s.name) for output, label in outputs.items()}

    return adapter

def _as_list(names):
    return [names] if type(names) == "string" else names

def _sets(s, names):
    units = s.source_sets if hasattr(s, "source_sets") else [s]
    return [found for unit in units for name, found in unit.sets.items() if not names or name in names]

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
    return sorted({directory: True for found in _sets(s, names) for directory in found.src_dirs})

rule = struct(
    adapter = _adapter,
    source_dirs = _source_dirs,
)
