/* Makes the servers' TLS contexts ask for a client's name, and keep it. */
#ifndef NGINX_CONTEXTS_H
#define NGINX_CONTEXTS_H

#include "settings.h"

struct tls_server {
	const struct settings *settings;
	SSL_CTX *context; /* NULL if it has no certificate */
	bool checks_ca;   /* it has ssl_verify_client */
	bool has_tls13;
};

/* Finds one server's facts, in the http or the stream module. */
typedef struct tls_server describe_fn(void *core_conf);

/* `servers` holds the core module's configuration of each. */
ngx_int_t contexts_prepare(ngx_conf_t *cf, const ngx_array_t *servers, describe_fn *describe);

#endif
