"""What the adapters for languages share. It is not for other files to load."""

load(":rule.star", "rule")

RULES = "@vsgen//rules:defs.bzl"

def adapter_for(kind, bzl, **how):
    """Returns an adapter for a library, if how has sets, or else for a program.

    Args:
      kind: The rule.
      bzl: The file to load it from, in which {kind} is the rule. None loads nothing.
      **how: As for rule.adapter.
    """
    return rule.adapter(
        kind,
        bzl and bzl.replace("{kind}", kind),
        only = "unit" if "sets" in how else "slot",
        each = False,
        **how
    )

def passes_over(ctx, extensions):
    """Returns whether the file of each is a resource, or has none of the extensions."""
    return bool(ctx.file) and (ctx.file.set.name == "resources" or not ctx.file.path.endswith(tuple(extensions)))

def code_sets(s):
    """Returns the names of a unit's sets, but for its resources."""
    return [name for name in s.sets if name != "resources"]

def import_roots(ctx, s):
    """Returns where the names in the imports of a unit's code start."""
    code = code_sets(s)
    return ctx.import_roots(s, *code) if code else []

def inherited(ctx, *names):
    """Returns the named attrs of the unit that ctx.file is from, so that the file is built as it would be there."""
    attrs = ctx.file.set.owner.attrs if ctx.file else {}
    return {name: attrs[name] for name in names if attrs.get(name) != None}

def listed(ctx, s, *names, include = None, exclude = None, each = True):
    """Is ctx.list, but finds nothing where the program has given the model no disk."""
    return ctx.list(s, include = include, exclude = exclude, each = each, *names) if ctx.can_list else []

def patterns(extensions):
    """Returns the patterns for the files with some extensions."""
    return ["**/*" + extension for extension in extensions]

def label_names(sets):
    """Returns the names of the labels in some sets, as the patterns of ctx.files see them."""
    labels = [src for found in sets for src in found.srcs if src.startswith((":", "//", "@"))]
    return [label.split(":")[-1] if ":" in label else label.lstrip("@").split("/")[-1] for label in labels]

def other_files(ctx, sets, extensions, exclude = []):
    """Returns the files of some sets that have none of the extensions, if there are any.

    Args:
      ctx: The adapter's.
      sets: The sets.
      extensions: Those that the rule has other attributes for.
      exclude: More patterns to leave out.

    Returns:
      A value for an attribute. It has no labels, whose names do not tell what they give.
    """
    files = []
    for found in sets:
        without = patterns(extensions) + exclude + label_names([found])
        if listed(ctx, found, exclude = without):
            files = files + ctx.files(found, exclude = without)
    return files

def warn_of_passed_over(ctx, found, names, remedies):
    """Warns of the first of a set's files that is code, but not for this adapter.

    One that is named in srcs gets a warning with any adapter.

    Args:
      ctx: The adapter's.
      found: The set.
      names: The files to look among.
      remedies: From the extensions of such files to what can be done.
    """
    for extensions, remedy in remedies.items():
        for name in [name for name in names if name.endswith(extensions) and name not in found.srcs][:1]:
            ctx.warn("%s is a source file that no target compiles" % name, remedy = remedy + " Or exclude it from its set.", about = found)

def unique(items):
    """Returns items without repeats."""
    return list({item: True for item in items})

def join(*parts):
    """Joins the parts of a path, and resolves "." and "..".

    Args:
      *parts: Paths.

    Returns:
      The path, which is "" for no directory.
    """
    segments = []
    for segment in "/".join(parts).split("/"):
        if segment == ".." and segments and segments[-1] != "..":
            segments.pop()
        elif segment not in ["", "."]:
            segments.append(segment)
    return "/".join(segments)
