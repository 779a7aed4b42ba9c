/* The client's side of one connection: dials, shakes hands, then relays to a plain peer. */
#ifndef CONNECT_TUNNEL_H
#define CONNECT_TUNNEL_H

#include "net/destination.h"
#include "net/relay.h"

struct tunnel_plan {
	struct event_base *base;
	struct destination *server;
	struct tls_context *tls_context;
	unsigned timeout_ms;
	/* Told of each tunnel's end; `error` is NULL after a clean one. */
	void (*done)(void *context, const char *error);
	void *context;
};

/*
 * `plan` is borrowed. `fd` is a socket, which the tunnel closes, or -1 for standard input and
 * output.
 */
void tunnel_start(const struct tunnel_plan *plan, int fd);

#endif
