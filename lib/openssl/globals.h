/* What both sides of the OpenSSL adapter share. */
#ifndef OPENSSL_SHARED_H
#define OPENSSL_SHARED_H

#include "tls/adapter.h"

#include <dance/openssl.h>

struct shared {
	const struct adapter *calls;
	int state_index, name_index; /* of an SSL's and an SSL_CTX's extra data */
};

/* NULL if libdance is of another version, or OpenSSL has no memory. */
const struct shared *shared(void);
void openssl_free_state(void *context);

#endif
