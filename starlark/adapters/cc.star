"""C and C++: cc.library and cc.objc for units, cc.binary and cc.test for slots."""

load(":common.star", "adapter_for", "import_roots", "inherited", "join", "label_names", "listed", "other_files", "passes_over", "patterns", "warn_of_passed_over")

_HEADERS = [".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc"]
_SOURCES = [".c", ".cc", ".cpp", ".cxx", ".S", ".s"]

# Only those of these that occur are asked for, which keeps a glob short.
_RARE_HEADERS = [".H", ".h++", ".tlh", ".tli"]
_RARE_SOURCES = [".C", ".asm", ".c++", ".cl", ".cu"]
_PREBUILT = [".a", ".dll", ".dylib", ".lib", ".lo", ".o", ".obj", ".pyd", ".so", ".wasm", ".xll"]

_OBJC = [".m", ".mm"]
_FOREIGN = {
    tuple(_OBJC): "For Objective-C, give its unit adapter = cc.objc.",
    (".F", ".F90", ".f", ".f90", ".swift"): "Give it a layer of its own, whose adapter is made with rule.adapter.",
}

# Any other file may be included, and so is a textual header.
_NEVER_INCLUDED = [
    ".ac",
    ".am",
    ".bazel",
    ".bzl",
    ".cmake",
    ".in",
    ".lock",
    ".m",
    ".m4",
    ".md",
    ".mk",
    ".mm",
    ".py",
    ".rst",
    ".sh",
    ".star",
    ".txt",
]
_NO_CODE = ["**/COPYING*", "**/LICENSE*", "**/Makefile", "**/README*", "**/meson.build"]

# The files of a set with this name are included whatever their extensions.
_TEXTUAL = "textual_hdrs"

# Those of this one go to srcs, so that they are no part of the library's interface.
_PRIVATE = "private_hdrs"
_NOT_COMPILED = ["resources", _PRIVATE, _TEXTUAL]

# The attributes that change the names by which headers are included.
_PREFIXES = ["include_prefix", "strip_include_prefix"]

# A slot holds all the code of its units, whatever order they link in,
# and tests that register themselves are not dropped.
_ALWAYS_LINK = {"alwayslink": True}

def _kind(rule, headers, sources):
    return struct(rule = rule, headers = headers, sources = sources, common = patterns(headers + sources))

# A library takes .tpp as a header, and a program only as a textual one.
_OF_LIBRARY = _kind("cc_library", _HEADERS + [".tpp"], _SOURCES)
_OF_OBJC = _kind("objc_library", _HEADERS + [".tpp"], _SOURCES + _OBJC)
_OF_PROGRAM = _kind(None, _HEADERS, _SOURCES)

def _unusual_files(ctx, sets, usual):
    """Returns the names of the labels in some sets, and of the files that have no usual extension."""
    names = label_names(sets)
    for found in sets:
        files = [file.path for file in listed(ctx, found, exclude = usual.common)]
        if files:
            warn_of_passed_over(ctx, found, files, _FOREIGN)
            names.extend(files)
    return names

def _sort_files(ctx, sets, usual, names):
    """Returns the extensions for hdrs and for srcs, and the textual headers, given the names of the unusual files."""
    if not names:
        return usual.headers, usual.sources, []

    def occurring(extensions):
        return [extension for extension in extensions if any([name.endswith(extension) for name in names])]

    # A shared library may have a version, as in libz.so.1.
    versions = sorted({name[name.rindex(".so."):]: True for name in names if ".so." in name and name[-1].isdigit()})
    hdrs = usual.headers + occurring(_RARE_HEADERS)
    srcs = usual.sources + occurring(_RARE_SOURCES + _PREBUILT) + versions
    return hdrs, srcs, other_files(ctx, sets, hdrs + srcs + occurring(_NEVER_INCLUDED), _NO_CODE)

def _search_path(roots, sets):
    """Returns the attributes that put roots on the include path."""
    package = vsgen.package_name()

    # Bazel refuses the workspace's root in includes. It looks there anyway, but not for <names>.
    includes = sorted([root for root in roots if (package if root == "." else join(package, root))])
    if len(includes) < len(roots) and any([found.import_root for found in sets]):
        return {"includes": includes, "copts": ["-I."]}
    return {"includes": includes}

def _only_prefix(ctx, s, sets, roots, hdrs):
    """Returns a strip_include_prefix, if one can do all that includes would, or else None.

    Before Bazel 9, includes makes system headers, whose warnings are hidden. But Bazel
    refuses a header outside the prefix, so this is for sets that name their import_root.
    """
    if not any([found.import_root for found in sets]) or label_names(sets):
        return None
    if any([name in s.attrs for name in _PREFIXES + ["hdrs", "textual_hdrs"]]):
        return None
    package = vsgen.package_name()
    headers = [join(package, file.path) for found in sets for file in listed(ctx, found, include = patterns(hdrs))]
    prefixes = [join(package, root) for root in roots]
    holding = [prefix for prefix in prefixes if any([not prefix or header.startswith(prefix + "/") for header in headers])]
    if len(holding) != 1 or not holding[0] or not all([header.startswith(holding[0] + "/") for header in headers]):
        return None
    return "/" + holding[0]

def _compiled_sets(s):
    return [found for name, found in s.sets.items() if name not in _NOT_COMPILED]

def _library_adapter(kind, bzl, hdrs, srcs, textual, special_sets):
    """Returns the adapter for the units whose files sort in one way."""
    has_prefixes = kind.rule == "cc_library"
    is_plain = has_prefixes and textual == [] and not special_sets

    def attrs(ctx, s):
        sets = _compiled_sets(s)
        roots = import_roots(ctx, s)
        prefix = is_plain and _only_prefix(ctx, s, sets, roots, hdrs)
        values = _ALWAYS_LINK | ({"strip_include_prefix": prefix} if prefix else _search_path(roots, sets))

        # -I. is the main repository, which this one is not when another module depends on it.
        if "copts" in values and has_prefixes and not any([name in s.attrs for name in _PREFIXES]):
            values["strip_include_prefix"] = "/"
        if textual != []:
            values[_TEXTUAL] = textual
        if _PRIVATE in special_sets:
            values["srcs"] = ctx.files(s, _PRIVATE)
        return values

    targets = {"*": ["srcs", "hdrs"], "resources": "data"} | {name: [] if name == _PRIVATE else name for name in special_sets}
    return adapter_for(kind.rule, bzl, sets = targets, extensions = {"hdrs": hdrs, "srcs": srcs}, attrs = attrs)

def _library(ctx, s, kind, bzl, usual):
    if hasattr(s, "source_sets"):
        usual(ctx, s)  # which refuses a slot
    sets = _compiled_sets(s)
    names = _unusual_files(ctx, sets, kind)
    special_sets = [name for name in [_PRIVATE, _TEXTUAL] if name in s.sets]
    if names or special_sets:
        hdrs, srcs, textual = _sort_files(ctx, sets, kind, names)
        _library_adapter(kind, bzl, hdrs, srcs, textual, special_sets)(ctx, s)
    else:
        usual(ctx, s)
    if "objects" not in s.outputs:
        return None
    objects = s.name + "_object_files"
    ctx.target("filegroup", name = objects, attrs = {"output_group": "compilation_outputs", "srcs": [":" + s.name]})
    return {"objects": ":" + objects}

def _program(ctx, slot, kind, bzl, more):
    if passes_over(ctx, _SOURCES + _RARE_SOURCES):
        return False
    sets = [ctx.sources] if ctx.sources else []
    hdrs, srcs, textual = _sort_files(ctx, sets, _OF_PROGRAM, _unusual_files(ctx, sets, _OF_PROGRAM))
    attrs = inherited(ctx, "conlyopts", "copts", "cxxopts", "features", "local_defines") | more
    if ctx.sources:
        attrs["includes"] = _search_path(ctx.import_roots(ctx.sources), sets)["includes"]
    for found in sets + ([ctx.file.set] if ctx.file else []):
        if "copts" in _search_path(ctx.import_roots(found), [found]):
            attrs["copts"] = attrs.get("copts", []) + ["-I."]
            break

    # A program has neither hdrs nor textual_hdrs.
    if textual != []:
        attrs["deps"] = [":%s_textual" % slot.name]
        ctx.target("cc_library", name = attrs["deps"][0][1:], bzl = bzl and bzl.replace("{kind}", "cc_library"), attrs = {_TEXTUAL: textual})
    return adapter_for(kind, bzl, extensions = {"srcs": srcs + hdrs}, attrs = attrs)(ctx, slot)

def _adapters(bzl):
    """Returns the adapters, loading each rule from bzl, in which {kind} is the rule. None loads nothing."""
    usual = {kind.rule: _library_adapter(kind, bzl, kind.headers, kind.sources, [], []) for kind in [_OF_LIBRARY, _OF_OBJC]}

    def library(ctx, s):
        return _library(ctx, s, _OF_LIBRARY, bzl, usual["cc_library"])

    def objc(ctx, s):
        return _library(ctx, s, _OF_OBJC, bzl, usual["objc_library"])

    def binary(ctx, slot):
        return _program(ctx, slot, "cc_binary", bzl, {})

    def test(ctx, slot):
        return _program(ctx, slot, "cc_test", bzl, {"linkstatic": True})

    return struct(binary = binary, library = library, loaded_from = _adapters, objc = objc, test = test)

cc = _adapters("@rules_cc//cc:{kind}.bzl")
