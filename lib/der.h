/* Just enough DER to find the parts of a certificate. Signatures are left to GnuTLS. */
#ifndef DER_H
#define DER_H

#include "buffer.h"

enum {
	DER_BOOLEAN = 0x01,
	DER_INTEGER = 0x02,
	DER_BIT_STRING = 0x03,
	DER_OCTET_STRING = 0x04,
	DER_OID = 0x06,
	DER_SEQUENCE = 0x30
};

struct der {
	uint8_t tag;
	dance_bytes whole, content;
};

bool der_next(dance_bytes *cursor, struct der *element);
/* Leaves the cursor alone unless the next element has this tag. */
bool der_take(dance_bytes *cursor, uint8_t tag, struct der *element);
/* `bytes` must be exactly one element. */
bool der_open(dance_bytes bytes, uint8_t tag, dance_bytes *content);
void der_add(struct buffer *buffer, uint8_t tag, dance_bytes content);

#endif
