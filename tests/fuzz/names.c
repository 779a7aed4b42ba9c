/* The extension, names, allow-list patterns and resolvers' addresses. */
#include "base/name.h"
#include "fuzz.h"
#include "input/forwarders.h"
#include "tls/clientid.h"
#include "verify/allow.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char name[DANCE_NAME_SIZE], escaped[ESCAPED_NAME_SIZE];
	struct buffer text = {0}, list = {0};
	struct clientid id;

	if (clientid_parse(&id, (dance_bytes){data, size})) {
		require(size == 0 || bytes_equal(clientid_wire(&id), (dance_bytes){data, size}));
		name_escape(escaped, clientid_name(&id));
		require(is_printable(escaped) && strchr(escaped, ' ') == NULL);
		require(!name_parse(name, clientid_name(&id)) ||
			(strcmp(name, escaped) == 0 && strpbrk(name, "*\\") == NULL));
	}
	buffer_add(&text, data, size);
	require(!allow_parse(&list, buffer_text(&text)) || is_printable(buffer_text(&list)));
	require(!forwarders_add(&list, buffer_text(&text)) || is_printable(buffer_text(&list)));
	buffer_free(&text);
	buffer_free(&list);
	return 0;
}
