#ifndef PAGES_H
#define PAGES_H

#include <stddef.h>

/* Each platform layer defines this. */
size_t page_size(void);

/* Returns how many pages it takes to hold so many bytes. */
size_t pages_for(size_t bytes);

#endif
