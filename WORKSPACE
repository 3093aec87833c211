workspace(name = "vsgen")

load("//rules:repositories.bzl", "npm_packages", "vsgen_binary")

vsgen_binary()

# For the examples. Run "npm install" in their directory first.
npm_packages(package_json = "//examples:package.json")
