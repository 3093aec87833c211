#include "plan.h"

#include "limits_of_plan.h"

const char *plan_name(void) { return PLAN_NAME; }

int projects_left(int used) { return used < PLAN_PROJECTS ? PLAN_PROJECTS - used : 0; }
