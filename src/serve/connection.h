/* One client of the server, from accept to close. */
#ifndef SERVE_CONNECTION_H
#define SERVE_CONNECTION_H

#include "serve/worker.h"

/* A listener_fn, whose context is the worker. */
void connection_accept(void *context, int fd, const struct endpoint *peer);
void connection_close_all(struct worker *worker);

#endif
