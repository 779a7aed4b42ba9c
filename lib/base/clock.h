#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdint.h>

/* Milliseconds that never step, and that pass during suspend. TTLs and deadlines use these. */
int64_t clock_steady(void);
int64_t clock_steady_microseconds(void);
/* Milliseconds since 1970. */
int64_t clock_wall(void);

#endif
