#define PLAN_NAME "paid"
#define PLAN_PROJECTS 100
