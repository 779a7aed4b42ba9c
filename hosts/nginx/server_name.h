/* Reads SNI before OpenSSL has. It needs nothing of nginx's, so that it can be fuzzed. */
#ifndef NGINX_SERVER_NAME_H
#define NGINX_SERVER_NAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	SERVER_NAME_SIZE = 256,
	SERVER_NAME_HEADER_SIZE = 5 /* RFC 6066 section 3 */
};

/*
 * Copies the name as nginx compares it: in lower case, with no port or final dot. Returns its
 * length, or 0. OpenSSL checks the extension later, and takes only one name: so that is all but the
 * header.
 */
static inline size_t server_name_read(uint8_t name[SERVER_NAME_SIZE], const uint8_t *extension,
				      size_t size)
{
	size_t length = 0;
	bool is_in_brackets = false; /* as an IPv6 address is */

	if (size > SERVER_NAME_HEADER_SIZE + SERVER_NAME_SIZE)
		return 0;
	for (size_t i = SERVER_NAME_HEADER_SIZE; i < size; i++) {
		const uint8_t byte = extension[i];

		if (byte == ':' && !is_in_brackets)
			break;
		is_in_brackets = length == 0 ? byte == '[' : is_in_brackets && byte != ']';
		name[length++] = byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
	}
	return length - (length > 0 && name[length - 1] == '.');
}

#endif
