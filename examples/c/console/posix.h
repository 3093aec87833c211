#include <unistd.h>

static inline int is_console(void) { return isatty(STDOUT_FILENO); }
