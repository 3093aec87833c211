#include "plan.h"

const char plan_name[] = "free";
const int plan_projects = 3;
