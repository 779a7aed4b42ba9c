/* Untrusted bytes are read through these alone. Each call fails rather than pass the end. */
#ifndef CLI_BYTES_H
#define CLI_BYTES_H

#include <dance/dance.h>

static inline bool bytes_take(dance_bytes *rest, size_t size, dance_bytes *taken)
{
	if (size > rest->size)
		return false;
	*taken = (dance_bytes){rest->data, size};
	if (size > 0)
		*rest = (dance_bytes){rest->data + size, rest->size - size};
	return true;
}

/* A big-endian number of up to four bytes. */
static inline bool bytes_number(dance_bytes *rest, size_t width, uint32_t *number)
{
	dance_bytes digits;

	*number = 0;
	if (!bytes_take(rest, width, &digits))
		return false;
	while (digits.size-- > 0)
		*number = *number << 8 | *digits.data++;
	return true;
}

#endif
