#ifndef TLS_GNUTLS_CONTEXT_H
#define TLS_GNUTLS_CONTEXT_H

#include "tls/tls.h"

#include <dance/gnutls.h>

struct gnutls_context {
	struct tls_context base;
	struct tls_settings settings;
	gnutls_certificate_credentials_t credentials;
	gnutls_priority_t priority;
	gnutls_typed_vdata_st server_checks[2];
};

struct tls_context *gnutls_context_new(const struct tls_settings *settings);
void gnutls_context_free(struct tls_context *base);

#endif
