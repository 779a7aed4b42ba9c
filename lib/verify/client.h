/* What a client presented. */
#ifndef CLIENT_H
#define CLIENT_H

#include "tls/clientid.h"

struct client {
	const struct clientid *id;
	const dance_bytes *chain;
	size_t count;
	/* The key that a TLS library other than GnuTLS checks the signature with, or else empty. */
	dance_bytes signing_key;
};

/* One allocation, for free(), without the signing key. NULL without memory. */
struct client *client_copy(const struct client *client);

#endif
