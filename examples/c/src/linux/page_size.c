#include <unistd.h>

#include "pages.h"

size_t page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }
