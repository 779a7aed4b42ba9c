/* A client's certificates or raw key, in DER, as OpenSSL has read them. */
#ifndef OPENSSL_PEER_H
#define OPENSSL_PEER_H

#include "openssl/globals.h"

/* The one that OpenSSL checks the client's signature with. Both are NULL if it sent neither. */
struct credential {
	X509 *leaf;
	EVP_PKEY *raw_key;
};

struct credential credential_in_store(const X509_STORE_CTX *store);
struct credential credential_in_session(SSL_SESSION *session);
/* Tells one credential from another while both exist. */
const void *credential_address(struct credential credential);

/* Keeps nothing if the session would then be too big for a ticket. False without memory. */
bool session_keep(SSL_SESSION *session, const struct buffer *data);

struct peer {
	dance_bytes key; /* empty, but not NULL, if there is none */
	struct collected sent;
	size_t owned; /* of the chain */
};

/*
 * `others` may begin with the leaf, or be NULL. False without memory; it is to be freed either way.
 */
bool peer_encode(struct peer *peer, struct credential credential, const STACK_OF(X509) * others);
/* Leaves only the first of the chain. */
void peer_keep_leaf(struct peer *peer);
void peer_free(struct peer *peer);

#endif
