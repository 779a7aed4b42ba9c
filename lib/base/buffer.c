#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void wipe_and_free(struct buffer *buffer)
{
	if (buffer->data != NULL)
		explicit_bzero(buffer->data, buffer->size);
	free(buffer->data);
}

static bool reserve(struct buffer *buffer, size_t more)
{
	if (buffer->failed || more < buffer->capacity - buffer->size)
		return !buffer->failed;

	const size_t capacity = (buffer->size + more) + buffer->capacity + 64;
	uint8_t *const data = more < SIZE_MAX / 4 ? malloc(capacity) : NULL;

	if (data == NULL) {
		buffer->failed = true;
		return false;
	}
	if (buffer->size > 0)
		memcpy(data, buffer->data, buffer->size);
	wipe_and_free(buffer);
	buffer->data = data;
	buffer->capacity = capacity;
	return true;
}

void buffer_add(struct buffer *buffer, const void *data, size_t size)
{
	if (!reserve(buffer, size))
		return;
	if (size > 0)
		memcpy(buffer->data + buffer->size, data, size);
	buffer->size += size;
	buffer->data[buffer->size] = '\0';
}

void buffer_add_number(struct buffer *buffer, size_t width, uint64_t number)
{
	uint8_t digits[8];

	for (size_t i = width; i > 0; i--, number >>= 8)
		digits[i - 1] = (uint8_t)number;
	buffer_add(buffer, digits, width);
}

void buffer_add_vector(struct buffer *buffer, size_t width, dance_bytes content)
{
	buffer_add_number(buffer, width, content.size);
	buffer_add(buffer, content.data, content.size);
}

void buffer_add_string(struct buffer *buffer, const char *string)
{
	buffer_add(buffer, string, strlen(string) + 1);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
	va_end(arguments);
	if (!reserve(buffer, size))
		return;
	va_start(arguments, format);
	vsnprintf((char *)buffer->data + buffer->size, size + 1, format, arguments);
	va_end(arguments);
	buffer->size += size;
}

const char *buffer_next_string(const struct buffer *buffer, const char *previous)
{
	const char *const first = buffer_text(buffer);
	const char *const next = previous == NULL ? first : previous + strlen(previous) + 1;

	return (size_t)(next - first) < buffer->size ? next : NULL;
}

dance_bytes buffer_bytes(const struct buffer *buffer)
{
	return (dance_bytes){buffer->data, buffer->size};
}

const char *buffer_text(const struct buffer *buffer)
{
	return buffer->data == NULL ? "" : (const char *)buffer->data;
}

void buffer_free(struct buffer *buffer)
{
	wipe_and_free(buffer);
	*buffer = (struct buffer){0};
}
