exports_files([
    "private/node_bin/node",
    "toolchain/bin/node",
])
