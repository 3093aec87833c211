#include <stdio.h>

#include "pages.h"

int main(void) {
  printf("A page has %zu bytes, so a mebibyte takes %zu.\n", page_size(), pages_for(1 << 20));
  return 0;
}
