/*
 * Private keys as PKCS #8, PKCS #1 or SEC 1, with their optional parts present or absent. The
 * public half keeps the file's own parameters and point, as a certificate made from the file does.
 */
#ifndef INPUT_PRIVATE_KEY_H
#define INPUT_PRIVATE_KEY_H

#include "base/buffer.h"

struct private_key {
	struct buffer pkcs8; /* in the plainest form, which both TLS libraries read */
	struct buffer spki;
};

/* Returns NULL, or words to follow "the private key". Either way it must be freed. */
const char *private_key_parse(struct private_key *key, dance_bytes der);
void private_key_free(struct private_key *key);

/* Appends the SubjectPublicKeyInfo for an RSAPublicKey of PKCS #1, if that is what `der` is. */
bool rsa_public_key_parse(struct buffer *spki, dance_bytes der);

#endif
