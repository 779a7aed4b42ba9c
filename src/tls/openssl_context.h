#ifndef TLS_OPENSSL_CONTEXT_H
#define TLS_OPENSSL_CONTEXT_H

#include "tls/tls.h"

#include <dance/openssl.h>

struct openssl_context {
	struct tls_context base;
	struct tls_settings settings;
	SSL_CTX *ssl_context;
	unsigned char protocols[MOST_PROTOCOLS * PROTOCOL_SIZE]; /* as ALPN sends them */
	unsigned protocols_size;
};

struct tls_context *openssl_context_new(const struct tls_settings *settings);
void openssl_context_free(struct tls_context *base);
/* Takes the oldest of this thread's errors, and clears the rest. */
const char *openssl_error(void);

#endif
