#include "pages.h"

int main(void) {
  size_t page = page_size();
  int ok = pages_for(0) == 0 && pages_for(page) == 1 && pages_for(page + 1) == 2;
  return ok ? 0 : 1;
}
