#ifndef PLAN_H
#define PLAN_H

/* Each flavour defines these. */
extern const char plan_name[];
extern const int plan_projects;

int projects_left(int used);

#endif
