package c

import (
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// A family is some macros by which compilers name a system or a processor.
type family struct {
	macros string
	// sure and maybe are the constraints under which all or some compilers define them. Under any other in the table, none does.
	sure, maybe string
}

const (
	apple = "ios macos tvos visionos watchos"
	arm32 = "aarch32 armv6-m armv7 armv7-m armv7e-m armv7e-mf armv7k armv8-m"
	linux = "android chromiumos linux"
)

// Windows stands for its native compilers, not for Cygwin.
var systems = []family{
	{macros: "_WIN32", sure: "windows"},
	{macros: "_WIN64 __WIN32 __WIN32__ __WIN64__ __MINGW32__ __MINGW64__ _MSC_VER", maybe: "windows"},
	{macros: "__linux__", sure: linux},
	{macros: "__linux __gnu_linux__", maybe: linux},
	{macros: "__ANDROID__", sure: "android"},
	{macros: "__APPLE__ __MACH__", sure: apple},
	{macros: "__unix__ __unix", sure: linux + " emscripten freebsd openbsd", maybe: "haiku netbsd qnx"},
	{macros: "__FreeBSD__", sure: "freebsd"},
	{macros: "__NetBSD__", sure: "netbsd"},
	{macros: "__OpenBSD__", sure: "openbsd"},
	{macros: "__EMSCRIPTEN__", sure: "emscripten"},
	{macros: "__Fuchsia__", sure: "fuchsia"},
	{macros: "__HAIKU__", sure: "haiku"},
	{macros: "__QNX__ __QNXNTO__", sure: "qnx"},
	{macros: "__wasi__", sure: "wasi"},
	{macros: "__FreeBSD_kernel__", maybe: "freebsd"},
	{macros: "_AIX __CYGWIN__ __DragonFly__ __GNU__ __MSYS__ __MVS__ __PASE__ __hpux __sun __sun__"},
}

var processors = []family{
	{macros: "__x86_64__ __x86_64 __amd64__ __amd64", sure: "x86_64", maybe: "arm64ec"},
	{macros: "__i386__ __i386", sure: "i386 x86_32"},
	{macros: "__aarch64__", sure: "aarch64 arm64_32 arm64e"},
	{macros: "__arm64__", maybe: "aarch64 arm64_32 arm64e"},
	{macros: "__arm__", sure: arm32},
	{macros: "_M_X64 _M_AMD64", maybe: "arm64ec x86_64"},
	{macros: "_M_IX86", maybe: "i386 x86_32"},
	{macros: "_M_ARM64", maybe: "aarch64"},
	{macros: "_M_ARM", maybe: arm32},
	{macros: "__powerpc__", sure: "ppc ppc32 ppc64le"},
	{macros: "__powerpc64__", sure: "ppc64le", maybe: "ppc"},
	{macros: "__riscv", sure: "riscv32 riscv64"},
	{macros: "__s390__ __s390x__", sure: "s390x"},
	{macros: "__mips__", sure: "mips64"},
	{macros: "__wasm__", sure: "wasm32 wasm64"},
	{macros: "__wasm32__", sure: "wasm32"},
	{macros: "__wasm64__", sure: "wasm64"},
}

// versions are the macros whose value is not 1.
var versions = imports.SetOf("__FreeBSD__ __QNX__")

// A table holds, for each constraint, whether each macro is defined.
type table map[string]map[string]imports.Truth

var bySystem, byProcessor = tableOf(systems), tableOf(processors)

func tableOf(families []family) table {
	t := table{}
	for _, f := range families {
		for constraint := range strings.FieldsSeq(f.sure + " " + f.maybe) {
			t[constraint] = map[string]imports.Truth{}
		}
	}
	for constraint, row := range t {
		for _, f := range families {
			for name := range strings.FieldsSeq(f.macros) {
				row[name] = f.under(constraint)
			}
		}
	}
	return t
}

func (f family) under(constraint string) imports.Truth {
	if slices.Contains(strings.Fields(f.maybe), constraint) {
		return imports.Unknown
	}
	return imports.TruthOf(slices.Contains(strings.Fields(f.sure), constraint))
}

// predefined returns what the compilers for a platform agree on.
func predefined(name string, p imports.Platform) macro {
	truth, isListed := bySystem[p.OS][name]
	if !isListed {
		truth, isListed = byProcessor[p.CPU][name]
		// Microsoft's compiler has its own names for processors.
		isListed = isListed && (p.OS != "windows" || truth == imports.False)
	}
	switch {
	case !isListed || truth == imports.Unknown:
		return macro{}
	case truth == imports.False:
		return undefined
	case versions[name]:
		return definedAs("")
	}
	return definedAs("1")
}
