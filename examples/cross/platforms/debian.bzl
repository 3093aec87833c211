"""Describes a cross compiler for C that Debian has installed."""

load("@rules_cc//cc:cc_toolchain_config_lib.bzl", "feature", "flag_group", "flag_set", "tool_path")
load("@rules_cc//cc/common:cc_common.bzl", "cc_common")

def _flags(name, actions, flags, enabled = False):
    return feature(name = name, enabled = enabled, flag_sets = [flag_set(actions = actions, flag_groups = [flag_group(flags = flags)])])

def _debian_cross_config_impl(ctx):
    triple = ctx.attr.triple
    tools = ["ar", "cpp", "gcc", "gcov", "ld", "nm", "objdump", "strip"]
    return cc_common.create_cc_toolchain_config_info(
        ctx = ctx,
        toolchain_identifier = triple,
        compiler = "gcc",
        target_cpu = triple.split("-")[0],
        target_libc = "glibc",
        target_system_name = triple,
        tool_paths = [tool_path(name = tool, path = "/usr/bin/%s-%s" % (triple, tool)) for tool in tools],
        cxx_builtin_include_directories = ["/usr/include", "/usr/%s/include" % triple, "/usr/lib/gcc-cross/" + triple],
        features = [
            _flags("dbg", ["c-compile"], ["-g"]),
            _flags("opt", ["c-compile"], ["-O2", "-DNDEBUG"]),

            # Then qemu needs no libraries of the other processor.
            _flags("static_programs", ["c++-link-executable"], ["-static"], enabled = True),
        ],
    )

debian_cross_config = rule(_debian_cross_config_impl, attrs = {"triple": attr.string(mandatory = True)})
