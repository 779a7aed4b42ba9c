/* What a client gets once it is admitted: an echo, or the back end, after any MQTT CONNECT. */
#ifndef SERVE_SERVICE_H
#define SERVE_SERVICE_H

#include "serve/server.h"

struct service;

/* Why a service ended, if not cleanly. */
struct service_failure {
	bool in_stream; /* it broke while relaying, and did not fail to start */
	enum failure kind;
	const char *message;
};

struct service_plan {
	struct event_base *base;
	const struct server *server;
	struct tls *tls;
	const struct endpoint *peer, *local; /* the second has size 0 unless a balancer gave it */
	struct event *deadline; /* the handshake's, which it ends once the client has greeted */
	/* `failure` is NULL after a clean end. The callback frees the service. */
	void (*ended)(void *context, const struct service_failure *failure);
	void *context;
};

/* Never calls back before it returns. NULL without memory. What `plan` points to is borrowed. */
struct service *service_start(const struct service_plan *plan);
void service_free(struct service *service);

#endif
