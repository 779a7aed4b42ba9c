/* What a client presented. */
#ifndef VERIFY_CLIENT_H
#define VERIFY_CLIENT_H

#include <dance/dance.h>

struct client {
	bool signalled;   /* it sent the extension */
	dance_bytes name; /* as it was sent there */
	unsigned service; /* the first label to try in front of a name from its certificate */
	const dance_bytes *chain;
	size_t count;
	/* The key that a TLS library other than GnuTLS checks the signature with, or else empty. */
	dance_bytes signing_key;
};

size_t client_chain_size(const struct client *client);
/* Without the signing key. NULL without memory. */
struct client *client_copy(const struct client *client);
/* These two are only for copies. One that is shared must not be changed. */
struct client *client_hold(struct client *copy);
void client_release(struct client *copy);

#endif
