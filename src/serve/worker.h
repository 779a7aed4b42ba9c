/* One thread of the server: an event loop, a listening socket, and the connections it accepted. */
#ifndef SERVE_WORKER_H
#define SERVE_WORKER_H

#include "net/listener.h"
#include "serve/connection.h"

#include <pthread.h>

struct worker {
	struct server *server;
	struct event_base *base;
	dance_loop *loop;
	struct listener *listener;
	struct event *lookups, *orders;
	struct connections connections;
	int orders_fd;
	pthread_t thread;
	bool running;
	atomic_bool rechecking, draining, stopping; /* orders from the main thread */
};

/* Complains if it fails. */
bool worker_start(struct worker *worker, struct server *server);
/* It judges its clients again, by the rules that a reload has brought. */
void worker_recheck(struct worker *worker);
/* It stops listening, and serves those that it has. */
void worker_drain(struct worker *worker);
/* For any worker that is zeroed or was given to worker_start. */
void worker_stop(struct worker *worker);

#endif
