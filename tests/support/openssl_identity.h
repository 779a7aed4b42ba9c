/* Gives an OpenSSL context certificates that were made to order. */
#ifndef OPENSSL_IDENTITY_H
#define OPENSSL_IDENTITY_H

#include "support/pki.h"

#include <openssl/ssl.h>

/* `signs_with`, unless NULL, has the key that signs in place of the leaf's. */
void use_identity(SSL_CTX *context, const struct pki *const chain[2], const struct pki *signs_with);

#endif
