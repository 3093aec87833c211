"""Set-up for WORKSPACE. Only the vsgen and vsgen_test rules need it."""

load("//rules/private:binary.bzl", "binary_repository")

def vsgen_binary(name = "vsgen_binary", path = ""):
    """Declares the repository that holds the vsgen program, as @vsgen_binary//:vsgen.

    Args:
      name: The repository's name. The rules look for the default.
      path: A program to use: an absolute path, or a name on the PATH. Without
        it, vsgen is built from this repository's source with the host's Go.
    """
    binary_repository(name = name, path = path)
