"""Has Python find the modules that the model means. It is not for other files to load."""

load(":common.star", "RULES", "code_sets", "import_roots", "join", "listed", "unique")

def _modules_by_root(ctx, units):
    """Returns the .py files of some units: for each root, from their paths below it to their paths."""
    modules = {}
    for unit in units:
        for name in code_sets(unit):
            roots = ctx.import_roots(unit, name)
            for file in listed(ctx, unit, name, include = ["**/*.py"], each = False):
                for root in roots:
                    if root == "." or file.path.startswith(root + "/"):
                        modules.setdefault(root, {})[file.path.removeprefix(root + "/")] = file.path
    return modules

def join_packages(ctx, name, givers, units):
    """Declares the targets that complete each package which has an __init__.py, and files under other roots.

    Python looks for such a package's modules in one directory alone.

    Args:
      ctx: The adapter's.
      name: What the names of the targets start with.
      givers: Those of the units whose files are wanted.
      units: All that may have a part of a package.

    Returns:
      The labels of the targets.
    """
    if len(unique([root for unit in units for root in import_roots(ctx, unit)])) < 2:
        return []
    modules = _modules_by_root(ctx, units)
    given = {path: True for own in _modules_by_root(ctx, givers).values() for path in own.values()}
    labels = []
    for root, own in modules.items():
        packages = tuple([module.removesuffix("__init__.py") for module in own if module.endswith("/__init__.py")])
        missing = {}
        for other, theirs in modules.items():
            missing.update({module: (other, path) for module, path in theirs.items() if module.startswith(packages) and module not in own})
        files = [(other, path) for other, path in missing.values() if path in given]
        if files:
            labels.append(":%s_joined%d" % (name, len(labels) + 1))
            ctx.target("vs_files", name = labels[-1][1:], bzl = RULES, attrs = {
                "runfiles_in": root,
                "src_dirs": unique([other for other, _ in files]),
                "srcs": [path for _, path in files],
            })
    return labels

def _imported_names(text):
    """Returns the top-level names in the lines that start with import or from."""
    modules = []
    for line in text.replace(";", "\n").splitlines():
        keyword, _, rest = line.strip().partition(" ")
        if keyword in ["from", "import"]:
            modules.extend(rest.split(",") if keyword == "import" else [rest])
    return unique([module.strip().partition(" ")[0].partition(".")[0] for module in modules])

def script_imports(ctx, slot, main):
    """Returns the directory of a script in a list, if it imports from there and that is no root.

    Python would look there by itself, but rules_python turns that off.

    Args:
      ctx: The adapter's.
      slot: The script's.
      main: Its path.

    Returns:
      A value for imports.
    """
    directory = join(main, "..") or "."
    roots = [root for unit in slot.source_sets for root in import_roots(ctx, unit)] + (ctx.import_roots(ctx.sources) if ctx.sources else [])
    if directory in roots or not join(vsgen.package_name(), directory):
        return []
    names = [name for name in _imported_names(ctx.read(main) or "") if name.replace("_", "a").isalnum()]
    neighbours = [join(directory, name + ending) for name in names for ending in [".py", "/__init__.py"]]
    return [directory] if any([path != main and ctx.find(path) for path in neighbours]) else []

def _hides_below(ctx, found, directory):
    """Returns whether an overlay hides any module in or below a directory."""
    for file in listed(ctx, found, include = ["**/*.py"]) if found.overlay else []:
        for path in [join(other, file.relative) for other in found.src_dirs]:
            if path != file.path and (not directory or path.startswith(directory + "/")) and ctx.find(path):
                return True
    return False

def keep_hidden_files_out(ctx, slot, main):
    """Has a program start from a copy of its script, if an overlay hides a module beside that.

    Unless it is told not to, Python follows the link to a script, and looks for modules in the source tree.

    Args:
      ctx: The adapter's.
      slot: The script's.
      main: Its path.

    Returns:
      What the target needs in its srcs for that.
    """
    directory, name = join(main, ".."), slot.name
    if not any([_hides_below(ctx, unit.sets[key], directory) for unit in slot.source_sets for key in code_sets(unit)]):
        return []
    copy = ":" + join(directory, name.replace("-", "_") + "_main.py")
    ctx.target("genrule", name = name + "_main_copy", attrs = {"cmd": "cp $< $@", "outs": [copy[1:]], "srcs": [main]})

    # The slot's attrs may name the script, and they come after the adapter.
    variant_sources.when_adapted(lambda ctx: [target.configure({"main": copy}) for target in ctx.targets if target.name == name])
    return [copy]
