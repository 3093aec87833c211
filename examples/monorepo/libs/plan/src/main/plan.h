#ifndef PLAN_H
#define PLAN_H

const char *plan_name(void);
int projects_left(int used);

#endif
