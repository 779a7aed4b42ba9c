/*
 * Carries bytes both ways between a TLS connection and a plain peer. Each way has one queue and
 * reads only when that is empty, which is the back-pressure; and each way ends by itself.
 * One that broke ends with no close_notify, or with a reset.
 */
#ifndef NET_RELAY_H
#define NET_RELAY_H

#include "tls/tls.h"

#include <event2/event.h>

enum relay_peer {
	RELAY_ECHO,
	RELAY_SOCKET,
	RELAY_STDIO
};

struct relay_plan {
	struct tls *tls;
	enum relay_peer peer;
	int fd; /* for RELAY_SOCKET; it stays the caller's */
	/* Written first, at once: to the plain peer, or back to the client when echoing. */
	dance_bytes preamble;
	/* How long the TLS peer may be idle once the plain one has ended; 0 for ever. */
	unsigned close_timeout_ms;
	/*
	 * It is no error if the TLS peer has had an answer, and closes between records with no
	 * close_notify.
	 */
	bool forgive_plain_close;
	/* `error` is NULL after a clean end. The callback frees the relay. */
	void (*done)(void *context, const char *error);
	void *context;
};

struct relay;

/* Never calls back before it returns. NULL without memory. */
struct relay *relay_start(struct event_base *base, const struct relay_plan *plan);
/* Whether the error came from the TLS peer. */
bool relay_blames_tls(const struct relay *relay);
void relay_free(struct relay *relay);

#endif
