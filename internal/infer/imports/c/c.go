// Package c reads the includes of C and C++.
package c

import (
	"path"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

var (
	headers = []string{".H", ".def", ".h", ".h++", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".ipp", ".tcc", ".tlh", ".tli", ".tpp"}
	sources = []string{".C", ".S", ".c", ".c++", ".cc", ".cl", ".cpp", ".cu", ".cxx", ".m", ".mm"}
)

// Language is C and C++.
var Language = imports.Language{
	Name:        "C",
	Extensions:  slices.Concat(headers, sources),
	Scan:        scan,
	Provides:    provides,
	NewResolver: func(imports.Unit) imports.Resolver { return resolver{} },
	Library: imports.Library{
		Kind: "cc_library", Files: []string{"hdrs", "textual_hdrs"},
		Roots: "includes", Strip: "strip_include_prefix", Prefix: "include_prefix",
	},
}

// provides takes a file of any kind for a header, since any can be included. A source is found only by its path.
func provides(file imports.File) string {
	if slices.Contains(sources, path.Ext(file.Path)) {
		return ""
	}
	return file.Relative
}

type resolver struct{}

func (resolver) Places(places []imports.Place, from imports.File, imp imports.Import) []imports.Place {
	name, beside := imp.Name, from.Path[:strings.LastIndexByte(from.Path, '/')+1]+imp.Name
	if strings.Contains(name, "./") || strings.Contains(name, "//") { // few do, and cleaning is slow
		name, beside = path.Clean(name), path.Clean(beside)
	}
	if imp.Kind&imports.System != 0 {
		return append(places, imports.Place{Key: name})
	}
	// Bazel has the compiler search the workspace's root too.
	return append(places, imports.Place{Key: beside, IsPath: true}, imports.Place{Key: name, IsPath: true}, imports.Place{Key: name})
}

func (resolver) IsStandard(name string) bool {
	dir, _, isBelow := strings.Cut(name, "/")
	return standard[name] || isBelow && standard[dir+"/"]
}

func (resolver) Distribution(name string) (string, bool) {
	if strings.HasPrefix(name, ".") {
		return "", false
	}
	top, _, _ := strings.Cut(name, "/")
	return strings.TrimSuffix(top, path.Ext(top)), false
}

// standard holds the headers of C, C++ and POSIX, and the chief ones of Windows.
var standard = imports.SetOf(`
	assert.h complex.h ctype.h errno.h fenv.h float.h inttypes.h iso646.h limits.h locale.h math.h setjmp.h signal.h
	stdalign.h stdarg.h stdatomic.h stdbit.h stdbool.h stdckdint.h stddef.h stdint.h stdio.h stdlib.h stdnoreturn.h
	string.h tgmath.h threads.h time.h uchar.h wchar.h wctype.h

	cassert cctype cerrno cfenv cfloat cinttypes climits clocale cmath csetjmp csignal cstdarg cstddef cstdint cstdio
	cstdlib cstring ctime cuchar cwchar cwctype algorithm any array atomic barrier bit bitset charconv chrono codecvt
	compare complex concepts condition_variable coroutine deque exception execution expected filesystem flat_map flat_set
	format forward_list fstream functional future generator initializer_list iomanip ios iosfwd iostream istream iterator
	latch limits list locale map mdspan memory memory_resource mutex new numbers numeric optional ostream print queue
	random ranges ratio regex scoped_allocator semaphore set shared_mutex source_location span spanstream sstream stack
	stacktrace stdexcept stdfloat stop_token streambuf string string_view syncstream system_error thread tuple type_traits
	typeindex typeinfo unordered_map unordered_set utility valarray variant vector version

	aio.h arpa/ cpio.h dirent.h dlfcn.h fcntl.h fnmatch.h ftw.h getopt.h glob.h grp.h iconv.h langinfo.h libgen.h
	monetary.h mqueue.h net/if.h netdb.h netinet/ nl_types.h poll.h pthread.h pwd.h regex.h sched.h search.h semaphore.h
	spawn.h strings.h syslog.h tar.h termios.h unistd.h utime.h utmpx.h wordexp.h
	sys/file.h sys/ioctl.h sys/ipc.h sys/mman.h sys/msg.h sys/param.h sys/resource.h sys/select.h sys/sem.h sys/shm.h
	sys/socket.h sys/stat.h sys/statvfs.h sys/time.h sys/times.h sys/types.h sys/uio.h sys/un.h sys/utsname.h sys/wait.h

	direct.h io.h malloc.h process.h windows.h winsock2.h ws2tcpip.h`)
