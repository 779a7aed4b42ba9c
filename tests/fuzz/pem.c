/* Text encodings, PEM and DER. */
#include "input/pem.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buffer der = {0};
	struct error_report report = {0};
	const bool parsed = pem_parse(&der, (dance_bytes){data, size}, (dance_file_kind)(size % 3),
				      "f", &report);

	require(parsed == (report.error == DANCE_OK) && parsed == (der.size > 0));
	buffer_free(&der);
	return 0;
}
