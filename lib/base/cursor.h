/* Untrusted bytes are read through these alone. Each call fails rather than pass the end. */
#ifndef BASE_CURSOR_H
#define BASE_CURSOR_H

#include <dance/dance.h>
#include <string.h>

static inline bool cursor_take(dance_bytes *cursor, uint64_t size, dance_bytes *taken)
{
	if (size > cursor->size)
		return false;
	*taken = (dance_bytes){cursor->data, (size_t)size};
	if (size > 0)
		*cursor = (dance_bytes){cursor->data + size, cursor->size - (size_t)size};
	return true;
}

/* A big-endian number of up to eight bytes. */
static inline bool cursor_number(dance_bytes *cursor, size_t width, uint64_t *number)
{
	dance_bytes digits;

	if (!cursor_take(cursor, width, &digits))
		return false;
	*number = 0;
	for (size_t i = 0; i < width; i++)
		*number = *number << 8 | digits.data[i];
	return true;
}

static inline bool cursor_byte(dance_bytes *cursor, uint8_t *byte)
{
	dance_bytes taken;

	if (!cursor_take(cursor, 1, &taken))
		return false;
	*byte = taken.data[0];
	return true;
}

/* Bytes that follow their own length. */
static inline bool cursor_vector(dance_bytes *cursor, size_t width, dance_bytes *content)
{
	uint64_t size;

	return cursor_number(cursor, width, &size) && cursor_take(cursor, size, content);
}

static inline bool bytes_equal(dance_bytes a, dance_bytes b)
{
	return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline dance_bytes bytes_of(const char *text)
{
	return (dance_bytes){(const uint8_t *)text, strlen(text)};
}

#define BYTES(literal) ((dance_bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

#endif
