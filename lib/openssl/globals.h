/* What both sides of the OpenSSL adapter share. */
#ifndef OPENSSL_GLOBALS_H
#define OPENSSL_GLOBALS_H

#include "tls/adapter.h"

#include <dance/openssl.h>

struct globals {
	const struct adapter *calls;
	int connection_index,
		id_index; /* of an SSL's extra data; the second is a struct clientid */
	int name_index, collector_index; /* of an SSL_CTX's */
};

/* OpenSSL has raw public keys from 3.2, and counts their message as another kind. */
#ifdef SSL_EXT_TLS1_3_RAW_PUBLIC_KEY
#define HAVE_RAW_KEYS 1
#define IN_CERTIFICATE (SSL_EXT_TLS1_3_CERTIFICATE | SSL_EXT_TLS1_3_RAW_PUBLIC_KEY)
#else
#define IN_CERTIFICATE SSL_EXT_TLS1_3_CERTIFICATE
#endif

/* NULL if libdance is of another version, or OpenSSL has no memory. */
const struct globals *globals(void);
/*
 * The name that this connection sends or has collected, made empty if need be; NULL without memory.
 */
struct clientid *globals_id_of(SSL *ssl);
void connection_free(void *context);

#endif
