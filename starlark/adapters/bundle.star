"""One directory with files and directories from several variants."""

_RULES = "@vsgen//rules:defs.bzl"

def bundle(name, contents, attrs = {}):
    """Declares a directory in which files and directories are laid out under prefixes.

    Args:
      name: The target.
      contents: From a prefix, or "." for the top, to labels and files. A directory that a target
        makes gives its contents, and so does a source directory, which is written with a final "/".
      attrs: More attributes of the target.
    """
    if type(contents) != "dict" or not contents:
        fail('bundle %s: contents must be a dict from prefixes to lists, such as {"esm": [":esm_dist"]}' % name)
    attrs = dict(attrs)
    prefixes = {}
    directories = {}
    for written, items in contents.items():
        prefix = _clean_prefix(name, written)
        if type(items) not in ["list", "tuple"]:
            fail("bundle %s: got %s for %r, want a list; put it in [...]" % (name, type(items), written))
        for item in items:
            if item.endswith("/"):
                item = _directory(name, item, directories)
            prefixes.setdefault(_spelling(item), {})[prefix] = True

    def declare(ctx):
        for target, files in directories.values():
            ctx.target("vs_assembly", name = target, bzl = _RULES, attrs = {
                "src_dirs": files.src_dirs,
                "srcs": ctx.files(files),
            })
        ctx.target("vs_assembly", name = name, bzl = _RULES, attrs = attrs | {
            "prefixes": {item: ":".join(under) for item, under in sorted(prefixes.items()) if list(under) != ["."]},
            "srcs": list(prefixes),
        })

    variant_artifacts.when_finalized(declare)

def _clean_prefix(name, prefix):
    segments = [segment for segment in prefix.split("/") if segment not in ["", "."]]
    if prefix.startswith("/") or ".." in segments or ":" in prefix:
        fail('bundle %s: the prefix %r must be a path inside the bundle, such as "lib/esm", with no ":"' % (name, prefix))
    return "/".join(segments) or "."

def _spelling(item):
    """Returns one spelling for a target of this package, since Bazel refuses a key that is given twice."""
    own = "//%s:" % vsgen.package_name()
    return ":" + item.removeprefix(own) if item.startswith(own) else item.removeprefix("./")

def _directory(name, path, directories):
    """Returns the label of a target with the files of a source directory."""
    if path not in directories:
        words = "".join([c if c.isalnum() and ord(c) < 128 else "_" for c in (name + "_" + path.strip("/")).codepoints()])
        directories[path] = (words, model.element(words, model.Set, src_dirs = [path]))
    return ":" + directories[path][0]
