#include "der.h"

#include "cursor.h"

enum {
	LONG_TAG = 0x1f,
	LONG_LENGTH = 0x80
};

static bool read_length(dance_bytes *cursor, uint64_t *length)
{
	if (!cursor_number(cursor, 1, length))
		return false;
	if (*length < LONG_LENGTH)
		return true;

	const size_t width = (size_t)*length - LONG_LENGTH;

	return width >= 1 && width <= 4 && cursor_number(cursor, width, length);
}

bool der_next(dance_bytes *cursor, struct der *element)
{
	dance_bytes rest = *cursor;
	uint64_t length;

	return cursor_byte(&rest, &element->tag) && (element->tag & LONG_TAG) != LONG_TAG &&
	       read_length(&rest, &length) && cursor_take(&rest, length, &element->content) &&
	       cursor_take(cursor, cursor->size - rest.size, &element->whole);
}

bool der_take(dance_bytes *cursor, uint8_t tag, struct der *element)
{
	return cursor->size > 0 && cursor->data[0] == tag && der_next(cursor, element);
}

bool der_open(dance_bytes bytes, uint8_t tag, dance_bytes *content)
{
	struct der element;

	if (!der_take(&bytes, tag, &element) || bytes.size > 0)
		return false;
	*content = element.content;
	return true;
}

void der_add(struct buffer *buffer, uint8_t tag, dance_bytes content)
{
	size_t width = 1;

	buffer_add_number(buffer, 1, tag);
	if (content.size >= LONG_LENGTH) {
		while (width < 4 && content.size >> (8 * width) != 0)
			width++;
		buffer_add_number(buffer, 1, LONG_LENGTH + width);
	}
	buffer_add_vector(buffer, width, content);
}
