#define PLAN_NAME "free"
#define PLAN_PROJECTS 3
