#include "support/openssl_identity.h"

#include <check.h>
#include <string.h>

enum {
	POINT_SIZE = 64 /* of P-256 */
};

void use_identity(SSL_CTX *context, const struct pki *const chain[2], const struct pki *signs_with)
{
	const unsigned char *bytes = chain[0]->der.data;
	X509 *const cert = d2i_X509(NULL, &bytes, (long)chain[0]->der.size);
	STACK_OF(X509) *const rest = sk_X509_new_null();
	unsigned char der[512];
	size_t size = sizeof(der);

	ck_assert_int_eq(
		gnutls_x509_privkey_export((signs_with != NULL ? signs_with : chain[0])->key,
					   GNUTLS_X509_FMT_DER, der, &size),
		0);
	/* OpenSSL compares only the public point, which ends both, with the certificate's. */
	if (signs_with != NULL)
		memcpy(der + size - POINT_SIZE,
		       chain[0]->spki.data + chain[0]->spki.size - POINT_SIZE, POINT_SIZE);
	bytes = der;

	EVP_PKEY *const key = d2i_AutoPrivateKey(NULL, &bytes, (long)size);

	if (chain[1] != NULL && (bytes = chain[1]->der.data) != NULL)
		sk_X509_push(rest, d2i_X509(NULL, &bytes, (long)chain[1]->der.size));
	ck_assert(SSL_CTX_use_cert_and_key(context, cert, key, rest, 1));
	sk_X509_pop_free(rest, X509_free);
	X509_free(cert);
	EVP_PKEY_free(key);
}
