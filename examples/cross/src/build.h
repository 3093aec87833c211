// Say how this code was built.
const char *processor(void);
const char *checks(void);
