/* Bytes that grow. A failed allocation is remembered, so a writer checks once, at its end. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <dance/dance.h>

struct buffer {
	uint8_t *data; /* a NUL follows the last byte */
	size_t size, capacity;
	bool failed;
};

void buffer_add(struct buffer *buffer, const void *data, size_t size);
void buffer_add_number(struct buffer *buffer, size_t width, uint64_t number);
void buffer_add_vector(struct buffer *buffer, size_t width, dance_bytes content);
/* With its NUL, for a buffer that holds many strings. */
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_printf(struct buffer *buffer, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* The string after `previous`, or the first if that is NULL; NULL at the end. */
const char *buffer_next_string(const struct buffer *buffer, const char *previous);
dance_bytes buffer_bytes(const struct buffer *buffer);
const char *buffer_text(const struct buffer *buffer);
/* Wipes the bytes, which may be a key. */
void buffer_free(struct buffer *buffer);

#endif
