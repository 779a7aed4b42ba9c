#include "support/oracle.h"

#include <openssl/ssl.h>
#include <openssl/x509v3.h>

struct oracle {
	SSL_CTX *context;
	SSL *ssl;
	STACK_OF(X509) * chain;
	int usable_records;
};

static X509 *parse(const struct pki *pki)
{
	const unsigned char *der = pki->der.data;
	X509 *const cert = d2i_X509(NULL, &der, (long)pki->der.size);

	MUST(cert != NULL);
	return cert;
}

struct oracle *oracle_new(const char *name, const struct pki *const *chain,
			  const dance_bytes *records, const struct pki *const *store)
{
	struct oracle *const oracle = gnutls_calloc(1, sizeof(*oracle));

	MUST(oracle != NULL && (oracle->context = SSL_CTX_new(TLS_method())) != NULL &&
	     SSL_CTX_dane_enable(oracle->context) > 0);
	for (; *store != NULL; store++) {
		X509 *const ca = parse(*store);

		MUST(X509_STORE_add_cert(SSL_CTX_get_cert_store(oracle->context), ca) > 0);
		X509_free(ca);
	}
	MUST((oracle->ssl = SSL_new(oracle->context)) != NULL &&
	     SSL_dane_enable(oracle->ssl, name) > 0);
	SSL_dane_set_flags(oracle->ssl, DANE_FLAG_NO_DANE_EE_NAMECHECKS);
	SSL_set_hostflags(oracle->ssl,
			  X509_CHECK_FLAG_NO_WILDCARDS | X509_CHECK_FLAG_NEVER_CHECK_SUBJECT);
	for (; records->data != NULL; records++)
		oracle->usable_records +=
			SSL_dane_tlsa_add(oracle->ssl, records->data[0], records->data[1],
					  records->data[2], records->data + 3,
					  records->size - 3) > 0;
	for (oracle->chain = sk_X509_new_null(); *chain != NULL; chain++)
		MUST(sk_X509_push(oracle->chain, parse(*chain)) > 0);
	return oracle;
}

const char *oracle_objection(const struct oracle *oracle)
{
	X509_STORE_CTX *const check = X509_STORE_CTX_new();

	MUST(X509_STORE_CTX_init(check, SSL_CTX_get_cert_store(oracle->context),
				 sk_X509_value(oracle->chain, 0), oracle->chain) > 0);
	X509_STORE_CTX_set_default(check, "ssl_client");
	X509_VERIFY_PARAM_set1(X509_STORE_CTX_get0_param(check), SSL_get0_param(oracle->ssl));
	X509_STORE_CTX_set0_dane(check, SSL_get0_dane(oracle->ssl));

	const char *const objection =
		X509_verify_cert(check) > 0
			? NULL
			: X509_verify_cert_error_string(X509_STORE_CTX_get_error(check));

	X509_STORE_CTX_free(check);
	return objection;
}

bool oracle_has_usable_record(const struct oracle *oracle)
{
	return oracle->usable_records > 0;
}

void oracle_free(struct oracle *oracle)
{
	sk_X509_pop_free(oracle->chain, X509_free);
	SSL_free(oracle->ssl);
	SSL_CTX_free(oracle->context);
	gnutls_free(oracle);
}
