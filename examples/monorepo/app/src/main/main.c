#include <stdio.h>

#include "log.h"
#include "plan.h"

int main(void) {
  printf("%s plan, %d projects, %s build\n", plan_name, projects_left(0), log_build_type());
  return 0;
}
