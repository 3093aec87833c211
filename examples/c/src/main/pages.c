#include "pages.h"

size_t pages_for(size_t bytes) {
  return bytes / page_size() + (bytes % page_size() != 0);
}
