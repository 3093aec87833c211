#include "build.h"

const char *processor(void) {
#ifdef __aarch64__
  return "arm64";
#else
  return "not arm64";
#endif
}

const char *checks(void) {
#if defined(__SANITIZE_ADDRESS__)
  return "with AddressSanitizer";
#elif defined(NDEBUG)
  return "with no checks";
#else
  return "with assertions";
#endif
}
