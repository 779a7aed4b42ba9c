/* Keys, certificates and records, made to order. All of it lasts until the process ends. */
#ifndef PKI_H
#define PKI_H

#include <dance/dance.h>
#include <gnutls/abstract.h>
#include <gnutls/x509.h>

struct pki {
	gnutls_x509_privkey_t key;
	gnutls_x509_crt_t cert; /* NULL if it was forged */
	dance_bytes der, spki, subject;
};

struct order {
	const char *names[3], *email;
	const char *subject;              /* the CN; unique by default */
	const struct pki *issuer;         /* NULL for a self-signed certificate */
	const struct pki *signer;         /* to forge the issuer's signature */
	const struct pki *key;            /* to use another's key */
	gnutls_pk_algorithm_t algorithm;  /* P-256 by default */
	unsigned bits;                    /* of the key; 2048 for RSA by default */
	gnutls_digest_algorithm_t digest; /* SHA-256 by default */
	bool ca, no_constraints, limit_path, unknown_critical;
	int path_length;
	unsigned key_usage;
	int from_day, until_day; /* from today; both 0 means yesterday to next month */
	const char *purpose, *permitted, *excluded;
};

#define PKI(...) pki_make(&(struct order){__VA_ARGS__})
const struct pki *pki_make(const struct order *order);

dance_bytes rdata_for(const struct pki *pki, int usage, int selector, int matching);
dance_bytes bytes_kept(const void *data, size_t size);
const char *hex_of(dance_bytes bytes);
const char *pem_of(const struct pki *pki);
const char *text_kept(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Ends the process unless a step of the set-up worked. */
#define MUST(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))
_Noreturn void give_up(const char *what, const char *file, int line);

#endif
