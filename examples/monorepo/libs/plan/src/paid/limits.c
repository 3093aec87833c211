#include "plan.h"

const char plan_name[] = "paid";
const int plan_projects = 100;
