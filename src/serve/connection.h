/* The clients of one thread, each from accept to close. */
#ifndef SERVE_CONNECTION_H
#define SERVE_CONNECTION_H

#include "serve/server.h"

#include <sys/queue.h>

TAILQ_HEAD(connection_list, connection);

struct connections {
	struct server *server;
	struct event_base *base;
	dance_loop *loop;
	struct connection_list authenticated, others; /* the oldest first */
};

void connections_init(struct connections *all, struct server *server, struct event_base *base,
		      dance_loop *loop);
/* A listener_fn, whose context is the struct connections. */
void connections_accept(void *context, int fd, const struct endpoint *peer);
/* Judges the clients again, by the rules that a reload has brought. */
void connections_recheck(const struct connections *all);
void connections_close(struct connections *all);

#endif
