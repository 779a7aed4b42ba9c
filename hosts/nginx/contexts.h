/* Makes the servers' TLS contexts ask for a client's name, and keep it. */
#ifndef NGINX_CONTEXTS_H
#define NGINX_CONTEXTS_H

#include "settings.h" /* first, since nginx's headers must come before the system's */

#include "server_name.h"

struct server {
	struct settings *settings;
	SSL_CTX *context; /* NULL if it has no certificate */
	bool checks_ca;   /* it has ssl_verify_client */
	bool has_tls13;
	dance_openssl_will_ask_fn *will_ask;
};

/* `servers` is those of one block. */
bool contexts_prepare(const ngx_array_t *servers, ngx_log_t *log);
/* For `will_ask`: the ClientHello's SNI in lower case, or an empty name. It is only a hint. */
ngx_str_t contexts_server_name(SSL *ssl, u_char buffer[SERVER_NAME_SIZE]);

#endif
