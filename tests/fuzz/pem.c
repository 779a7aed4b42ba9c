/* Text encodings, PEM and DER: certificates, requests and private keys. */
#include "fuzz.h"

#include <dance/input.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char name[DANCE_NAME_SIZE];
	dance_file *file;
	const bool parsed = dance_file_parse(&file, (dance_bytes){data, size}, "f",
					     (dance_file_kind)(size % 4)) == DANCE_OK;

	require(parsed == (dance_file_count(file) > 0));
	if (parsed) {
		dance_file_name(file, 0, name);
		dance_key_caveat(dance_file_items(file)[0]);
		require(is_printable(name));
	}
	dance_file_free(file);
	return 0;
}
