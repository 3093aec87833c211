#include "plan.h"

int projects_left(int used) { return used < plan_projects ? plan_projects - used : 0; }
