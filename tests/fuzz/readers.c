/*
 * Our reading of a certificate against GnuTLS's and OpenSSL's. The input chooses the changes.
 *
 * Needs: tests/support/differential.c tests/support/forge.c tests/support/mutator.c
 * Needs: tests/support/pki.c tests/support/readings.c
 */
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
