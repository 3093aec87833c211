"""What vs_compile and vs_typescript pass to those that depend on them."""

UnitInfo = provider(
    doc = "A compiled unit, and all that it depends on, directly or not.",
    fields = {
        "files": "depset of the files of dependencies that are no units",
        "sources": "depset of the sources and manifests of the units",
        "store": "depset of what the links among those lead to",
        "type_names": "depset of the names of the targets in the types attributes",
        "types": "depset of the files of the types attributes",
        "units": """depset of structs, lowest first: label, outputs (pairs of a name and a file),
            below (the labels of all that it depends on) and typings (a file, or None)""",
    },
)

def gather(deps, types = []):
    """Joins what some targets pass on.

    Args:
      deps: Units and other targets.
      types: More targets, which hold @types packages.

    Returns:
      A UnitInfo.
    """
    infos = [dep[UnitInfo] for dep in deps if UnitInfo in dep]
    others = [dep for dep in deps if UnitInfo not in dep] + types

    # A link from rules_js has the packages that its own needs only among its runfiles.
    stores = [dep[DefaultInfo].default_runfiles.files for dep in others if dep.label.name.split("/")[0] == "node_modules"]
    return UnitInfo(
        files = depset(transitive = [dep[DefaultInfo].files for dep in others] + [info.files for info in infos]),
        sources = depset(transitive = [info.sources for info in infos]),
        type_names = depset([dep.label.name.rpartition("node_modules/")[2] for dep in types], transitive = [info.type_names for info in infos]),
        store = depset(transitive = stores + [info.store for info in infos]),
        types = depset(transitive = [dep[DefaultInfo].files for dep in types] + [info.types for info in infos]),
        units = depset(transitive = [info.units for info in infos], order = "postorder"),
    )

def declare_outputs(ctx, names):
    """Declares a unit's outputs.

    Args:
      ctx: The rule's context.
      names: Those of the outputs.

    Returns:
      A directory for each name, in a dict.
    """
    for name in names:
        if not name.replace("_", "a").replace("-", "a").isalnum():
            fail("%r must be made of letters, digits, _ and -" % name)
    return {name: ctx.actions.declare_directory("%s.out/%s" % (ctx.label.name, name)) for name in names}

def passed_on(below, files = [], sources = [], units = []):
    """Returns a UnitInfo with more than another has."""
    return UnitInfo(
        files = depset(files, transitive = [below.files]),
        sources = depset(sources, transitive = [below.sources]),
        store = below.store,
        type_names = below.type_names,
        types = below.types,
        units = depset(units, transitive = [below.units], order = "postorder"),
    )

def unit_providers(ctx, below, outputs, typings = None, sources = []):
    """Returns what the rule of a unit does.

    Args:
      ctx: The rule's context.
      below: As from gather.
      outputs: As from declare_outputs.
      typings: What sources.cjs describes.
      sources: The files that a test needs which runs the unit as it is written.

    Returns:
      A list of providers.
    """
    unit = struct(
        label = ctx.label,
        outputs = tuple(outputs.items()),
        below = tuple([other.label for other in below.units.to_list()]),
        typings = typings,
    )
    return [
        DefaultInfo(files = depset(outputs.values()), runfiles = ctx.runfiles(files = outputs.values())),
        OutputGroupInfo(**{name: depset([directory]) for name, directory in outputs.items()}),
        passed_on(below, sources = sources, units = [unit]),
    ]

def import_path(label, importer):
    """Returns the name by which one target knows the package of another.

    Args:
      label: The other's.
      importer: That of the one which imports.

    Returns:
      The package's path, after "@NAME" if it is in another repository.
    """
    return "/".join([part for part in [repository_path(label, importer), label.package] if part])

def repository_path(label, importer):
    """Returns the "@NAME" with which an import_path starts, or "" within the importer's repository.

    Args:
      label: As for import_path.
      importer: Likewise.

    Returns:
      A string.
    """
    if label.workspace_root == importer.workspace_root:
        return ""

    # A module's repository is called name~ on Bazel 7, and name+ later.
    name = (label.repo_name if hasattr(label, "repo_name") else label.workspace_name).rstrip("~+")
    return name and "@" + name
