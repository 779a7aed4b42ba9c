#include "match/der.h"

void der_add(struct buffer *buffer, uint8_t tag, dance_bytes content)
{
	size_t width = 1;

	buffer_add_number(buffer, 1, tag);
	if (content.size >= DER_LONG_LENGTH) {
		while (width < 4 && content.size >> (8 * width) != 0)
			width++;
		buffer_add_number(buffer, 1, DER_LONG_LENGTH + width);
	}
	buffer_add_vector(buffer, width, content);
}
