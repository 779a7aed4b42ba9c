/* A ClientHello's SNI, as the nginx module reads it. */
#include "../../hosts/nginx/server_name.h"
#include "fuzz.h"

#include <ctype.h>

/* With each length checked, as OpenSSL will. */
static bool parse_strictly(dance_bytes extension, dance_bytes *name)
{
	dance_bytes list;
	uint8_t type;

	return cursor_vector(&extension, 2, &list) && extension.size == 0 &&
	       cursor_byte(&list, &type) && type == 0 && cursor_vector(&list, 2, name) &&
	       list.size == 0 && name->size > 0 && name->size < SERVER_NAME_SIZE;
}

static size_t find(dance_bytes text, size_t from, uint8_t byte)
{
	while (from < text.size && text.data[from] != byte)
		from++;
	return from;
}

static size_t before_port(dance_bytes name)
{
	return find(name, name.data[0] == '[' ? find(name, 0, ']') : 0, ':');
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint8_t name[SERVER_NAME_SIZE];
	const size_t length = server_name_read(name, data, size);
	dance_bytes sent;

	require(length <= sizeof(name));
	if (!parse_strictly((dance_bytes){data, size}, &sent))
		return 0;

	const size_t host = before_port(sent);

	require(length == host - (host > 0 && sent.data[host - 1] == '.'));
	for (size_t i = 0; i < length; i++)
		require(name[i] == tolower(sent.data[i]));
	return 0;
}
