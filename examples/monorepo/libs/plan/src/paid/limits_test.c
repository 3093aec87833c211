#include "plan.h"

int main(void) { return projects_left(10) > 0 ? 0 : 1; }
