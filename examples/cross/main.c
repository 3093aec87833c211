#include <stdio.h>

#include "build.h"

int main(void) {
  printf("%s, %s\n", processor(), checks());
  return 0;
}
