/* Just enough DER to find the parts of a certificate. Signatures are left to GnuTLS. */
#ifndef MATCH_DER_H
#define MATCH_DER_H

#include "base/buffer.h"
#include "base/cursor.h"

enum {
	DER_BOOLEAN = 0x01,
	DER_INTEGER = 0x02,
	DER_BIT_STRING = 0x03,
	DER_OCTET_STRING = 0x04,
	DER_OID = 0x06,
	DER_SEQUENCE = 0x30,
	DER_SET = 0x31
};

enum {
	DER_LONG_TAG = 0x1f,
	DER_CONSTRUCTED = 0x20,
	DER_CLASS = 0xc0,
	DER_LONG_LENGTH = 0x80
};

struct der {
	uint8_t tag;
	dance_bytes whole, content;
};

static inline bool der_length(dance_bytes *cursor, uint64_t *length)
{
	if (!cursor_number(cursor, 1, length))
		return false;
	if (*length < DER_LONG_LENGTH)
		return true;

	const size_t width = (size_t)*length - DER_LONG_LENGTH;

	return width >= 1 && width <= 4 && cursor_number(cursor, width, length);
}

static inline bool der_next(dance_bytes *cursor, struct der *element)
{
	dance_bytes rest = *cursor;
	uint64_t length;

	return cursor_byte(&rest, &element->tag) && (element->tag & DER_LONG_TAG) != DER_LONG_TAG &&
	       der_length(&rest, &length) && cursor_take(&rest, length, &element->content) &&
	       cursor_take(cursor, cursor->size - rest.size, &element->whole);
}

/* Leaves the cursor alone unless the next element has this tag. */
static inline bool der_take(dance_bytes *cursor, uint8_t tag, struct der *element)
{
	return cursor->size > 0 && cursor->data[0] == tag && der_next(cursor, element);
}

/* `bytes` must be exactly one element. */
static inline bool der_open(dance_bytes bytes, uint8_t tag, dance_bytes *content)
{
	struct der element;

	if (!der_take(&bytes, tag, &element) || bytes.size > 0)
		return false;
	*content = element.content;
	return true;
}

static inline size_t der_count(dance_bytes list)
{
	struct der element;
	size_t count = 0;

	while (der_next(&list, &element))
		count++;
	return count;
}

void der_add(struct buffer *buffer, uint8_t tag, dance_bytes content);

#endif
