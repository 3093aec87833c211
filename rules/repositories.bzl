"""Set-up for WORKSPACE."""

load("//rules/private:binary.bzl", "binary_repository")
load("//rules/private:npm.bzl", "npm_repository")

def vsgen_binary(name = "vsgen_binary", path = ""):
    """Declares the repository that holds the vsgen program, as @vsgen_binary//:vsgen.

    Args:
      name: The repository's name. The rules look for the default.
      path: A program to use: an absolute path, or a name on the PATH. Without
        it, a clone of vsgen is built with the host's Go.
    """
    binary_repository(name = name, path = path)

def npm_packages(name = "npm", package_json = "@//:package.json"):
    """Declares a repository with a label for each package and program of an installed node_modules.

    Args:
      name: The repository's name.
      package_json: The label of the file beside node_modules.
    """
    npm_repository(name = name, package_json = package_json)
