/* make_fleet FOLDER COUNT: certificates of one key, for d0000000._device.example.com and on. */
#include "support/pki.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
	DIGITS = 7
};

/* DANE-EE checks no signature, so one certificate is made and its name is overwritten. */
int main(int count, char **words)
{
	MUST(count == 3);

	const dance_bytes der = PKI(.names = {"d0000000._device.example.com"})->der;
	char *const digits = (char *)memmem(der.data, der.size, "d0000000.", DIGITS + 2) + 1;
	const long total = strtol(words[2], NULL, 10);

	for (long i = 0; i < total; i++) {
		char path[4096];
		gnutls_datum_t pem;

		snprintf(path, sizeof(path), "%07ld", i);
		memcpy(digits, path, DIGITS);
		snprintf(path, sizeof(path), "%s/d%07ld.pem", words[1], i);

		FILE *const file = fopen(path, "w");

		MUST(file != NULL &&
		     gnutls_pem_base64_encode2(
			     "CERTIFICATE",
			     &(gnutls_datum_t){(uint8_t *)der.data, (unsigned)der.size},
			     &pem) == 0);
		MUST(fwrite(pem.data, pem.size, 1, file) == 1 && fclose(file) == 0);
		gnutls_free(pem.data);
	}
	return EXIT_SUCCESS;
}
