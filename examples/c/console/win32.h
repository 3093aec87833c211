#include <io.h>
#include <stdio.h>

static inline int is_console(void) { return _isatty(_fileno(stdout)); }
