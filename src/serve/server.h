/* What the threads of `dance serve` share. */
#ifndef SERVE_SERVER_H
#define SERVE_SERVER_H

#include "address.h"
#include "tls/tls.h"

struct server {
	struct address listen;
	unsigned threads, max_connections, handshake_timeout_ms;
	dance_verifier *verifier;
	struct tls_context *tls_context;
	atomic_uint connections;
};

/* Serves until SIGTERM or SIGINT. Returns the exit status. */
int server_run(struct server *server);

#endif
