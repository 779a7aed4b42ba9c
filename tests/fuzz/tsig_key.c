/*
 * A TSIG key's file.
 *
 * Needs: src/zone/tsig_key.c
 */
#include "zone/tsig_key.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct tsig_key key;
	const char *const flaw = tsig_key_parse(&key, (dance_bytes){data, size});

	if (flaw != NULL)
		require(is_printable(flaw));
	else
		require(key.name[0] != '\0' && is_printable(key.name) &&
			is_printable(key.algorithm) && key.secret[0] != '\0' &&
			is_printable(key.secret));
	return 0;
}
