#include "limits_of_plan.h"
#include "plan.h"

int main(void) {
  int ok = projects_left(1) == PLAN_PROJECTS - 1 && projects_left(PLAN_PROJECTS + 1) == 0;
  return ok ? 0 : 1;
}
