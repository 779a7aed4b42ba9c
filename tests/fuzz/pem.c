/* Text encodings, PEM and DER. */
#include "input/pem.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buffer der = {0};
	struct fault fault = {0};
	const bool parsed = pem_parse(&der, (dance_bytes){data, size}, (dance_file_kind)(size % 3),
				      "f", &fault);

	require(parsed == (fault.error == DANCE_OK) && parsed == (der.size > 0));
	buffer_free(&der);
	return 0;
}
