/* One client of the server, from accept to close. */
#ifndef SERVE_CONNECTION_H
#define SERVE_CONNECTION_H

#include "net/dial.h"
#include "net/relay.h"
#include "serve/worker.h"

enum phase {
	SHAKING_HANDS,
	LINGERING,
	GUEST,
	AUTHENTICATED
};

struct connection {
	TAILQ_ENTRY(connection) link;
	struct worker *worker;
	enum phase phase;
	int fd;
	struct endpoint peer;
	struct event *io, *deadline;
	struct tls *tls;

	/* once admitted */
	dance_watch *watch;
	struct dial *dial;
	int backend_fd;
	struct relay *relay;
};

/* A listener_fn, whose context is the worker. */
void connection_accept(void *context, int fd, const struct endpoint *peer);
void connection_close(struct connection *connection);
/* Logs and counts the failure, then closes. */
void connection_fail(struct connection *connection, enum failure failure, const char *message);
/* The same, for a stream that was being relayed. */
void connection_break(struct connection *connection, enum failure failure, const char *message);
void connection_recheck_all(const struct worker *worker);
void connection_close_all(struct worker *worker);

#endif
