#ifndef LOG_H
#define LOG_H

const char *log_build_type(void);

#endif
