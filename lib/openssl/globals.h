/* What both sides of the OpenSSL adapter share. */
#ifndef OPENSSL_GLOBALS_H
#define OPENSSL_GLOBALS_H

#include "tls/adapter.h"

#include <dance/openssl.h>

struct globals {
	const struct adapter *calls;
	int connection_index, name_index; /* of an SSL's and an SSL_CTX's extra data */
};

/* NULL if libdance is of another version, or OpenSSL has no memory. */
const struct globals *globals(void);
void connection_free(void *context);

#endif
