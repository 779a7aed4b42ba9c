/* Our reading of a certificate against GnuTLS's and OpenSSL's. The input chooses the changes. */
#include "fuzz.h"
#include "support/differential.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *const disagreement = differential_try((dance_bytes){data, size});

	if (disagreement != NULL)
		fprintf(stderr, "%s\n", disagreement);
	require(disagreement == NULL);
	return 0;
}
