#include "plan.h"

int main(void) {
  int ok = projects_left(1) == plan_projects - 1 && projects_left(plan_projects + 1) == 0;
  return ok ? 0 : 1;
}
