#include <stdio.h>

#include "pages.h"

/* Each variant depends on the library of its own branch, and on no other. */
#ifdef _WIN32
#include "examples/c/console/win32.h"
#else
#include "examples/c/console/posix.h"
#endif

int main(void) {
  printf("A page has %zu bytes, so a mebibyte takes %zu.\n", page_size(), pages_for(1 << 20));
  if (is_console()) {
    puts("Memory is mapped and protected a page at a time.");
  }
  return 0;
}
