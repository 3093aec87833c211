package c

import (
	"strings"

	"github.com/vsgen/vsgen/internal/infer/imports"
)

// ofLanguage holds the headers of C23 and C++26, with those that earlier standards had.
var ofLanguage = imports.SetOf(`
	assert.h complex.h ctype.h errno.h fenv.h float.h inttypes.h iso646.h limits.h locale.h math.h setjmp.h signal.h
	stdalign.h stdarg.h stdatomic.h stdbit.h stdbool.h stdckdint.h stddef.h stdint.h stdio.h stdlib.h stdnoreturn.h
	string.h tgmath.h threads.h time.h uchar.h wchar.h wctype.h

	cassert ccomplex cctype cerrno cfenv cfloat cinttypes ciso646 climits clocale cmath csetjmp csignal cstdalign cstdarg
	cstdbool cstddef cstdint cstdio cstdlib cstring ctgmath ctime cuchar cwchar cwctype

	algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts condition_variable
	contracts coroutine debugging deque exception execution expected filesystem flat_map flat_set format forward_list
	fstream functional future generator hazard_pointer hive initializer_list inplace_vector iomanip ios iosfwd iostream
	istream iterator latch limits linalg list locale map mdspan memory memory_resource meta mutex new numbers numeric
	optional ostream print queue random ranges ratio rcu regex scoped_allocator semaphore set shared_mutex simd
	source_location span spanstream sstream stack stacktrace stdexcept stdfloat stop_token streambuf string string_view
	strstream syncstream system_error text_encoding thread tuple type_traits typeindex typeinfo unordered_map unordered_set
	utility valarray variant vector version`)

// ofPOSIX has a final "/" for all the headers of a directory.
var ofPOSIX = imports.SetOf(`
	aio.h arpa/ cpio.h dirent.h dlfcn.h fcntl.h fnmatch.h ftw.h getopt.h glob.h grp.h iconv.h langinfo.h libgen.h
	monetary.h mqueue.h net/if.h netdb.h netinet/ nl_types.h poll.h pthread.h pwd.h regex.h sched.h search.h semaphore.h
	spawn.h strings.h syslog.h tar.h termios.h unistd.h utime.h utmpx.h wordexp.h
	sys/file.h sys/ioctl.h sys/ipc.h sys/mman.h sys/msg.h sys/param.h sys/resource.h sys/select.h sys/sem.h sys/shm.h
	sys/socket.h sys/stat.h sys/statvfs.h sys/time.h sys/times.h sys/types.h sys/uio.h sys/un.h sys/utsname.h sys/wait.h`)

// ofWindows holds the chief headers of that system.
var ofWindows = imports.SetOf("direct.h io.h malloc.h process.h windows.h winsock2.h ws2tcpip.h")

func isPOSIX(name string) bool {
	dir, _, isBelow := strings.Cut(name, "/")
	return ofPOSIX[name] || isBelow && ofPOSIX[dir+"/"]
}

// hidesStandard takes a unit that is not for Windows alone to be for POSIX.
func hidesStandard(name string, p imports.Platform) bool {
	if p.OS == "windows" {
		return ofLanguage[name] || ofWindows[name]
	}
	return ofLanguage[name] || isPOSIX(name)
}
