"""What cc.star, java.star and python.star share. It is not for other files to load."""

load(":rule.star", "rule")

def declare(ctx, s, kind, bzl, **how):
    """Declares a library, if how has sets, or else a program.

    Args:
      ctx: The adapter's.
      s: Its unit or slot.
      kind: The rule.
      bzl: The file to load it from, in which {kind} is the rule. None loads nothing.
      **how: As for rule.adapter.

    Returns:
      What the adapter is to return: False for a file of each that is no code.
    """
    if ctx.file and (ctx.file.set.name == "resources" or not ctx.file.path.endswith(tuple(how["extensions"]["srcs"]))):
        return False
    return rule.adapter(
        kind,
        bzl and bzl.replace("{kind}", kind),
        only = "unit" if "sets" in how else "slot",
        each = False,
        **how
    )(ctx, s)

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
