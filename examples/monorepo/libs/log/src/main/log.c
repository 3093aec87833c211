#include "log.h"

const char *log_build_type(void) {
#ifdef __OPTIMIZE__
  return "release";
#else
  return "debug";
#endif
}
