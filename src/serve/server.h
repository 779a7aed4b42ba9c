/* What the threads of `dance serve` share. */
#ifndef SERVE_SERVER_H
#define SERVE_SERVER_H

#include "net/cidr.h"
#include "net/destination.h"
#include "serve/metrics.h"
#include "tls/tls.h"

#include <pthread.h>

struct server {
	const struct args *args;
	struct address listen, metrics_address; /* one that was not given has no endpoint */
	unsigned threads, max_connections, handshake_timeout_ms, close_timeout_ms, drain_timeout_ms,
		grace_ms;
	struct destination *destination; /* of the back end; NULL to echo */
	struct cidr *balancers;
	size_t balancer_count;
	struct follower *followers;
	size_t follower_count;
	bool mqtt, proxy_protocol, proxy_unique_id, recheck;
	const struct tls_stack *stack;

	dance_verifier *verifier;
	uint8_t ticket_key[TICKET_KEY_SIZE];
	pthread_mutex_t lock; /* for tls_context, which a reload replaces */
	struct tls_context *tls_context;
	struct metrics metrics;
};

/* Reads the files that the flags name. If any is wrong it complains, and nothing changes. */
bool server_load(struct server *server);
struct tls *server_open_tls(struct server *server, int fd, const struct tls_waker *waker);
/* Serves until SIGTERM or SIGINT. Returns the exit status. */
int server_run(struct server *server);

#endif
