#include "build.h"

#include <string.h>
#include <sys/utsname.h>

// The code runs on the processor that it was built for.
int main(void) {
  struct utsname system;
  uname(&system);
  return (strcmp(system.machine, "aarch64") == 0) != (strcmp(processor(), "arm64") == 0);
}
