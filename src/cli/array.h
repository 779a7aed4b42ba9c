/* Arrays that grow. */
#ifndef CLI_ARRAY_H
#define CLI_ARRAY_H

#include <stdlib.h>

/* The array with room for one more than `count` items; or NULL without memory, and it stays. */
static inline void *array_with_room(void *items, size_t count, size_t item_size)
{
	return (count & (count - 1)) != 0
		       ? items
		       : reallocarray(items, count == 0 ? 1 : 2 * count, item_size);
}

#endif
