/* One server connection, and how its work gets off OpenSSL's small stack. */
#ifndef OPENSSL_STATE_H
#define OPENSSL_STATE_H

#include "openssl/globals.h"

struct state;

/* Returns an alert, ALERT_NONE, or HANDSHAKE_PENDING to be called again when the lookup ends. */
typedef int work_fn(struct state *state, void *input);

struct state {
	SSL *ssl;
	X509 *ticket_leaf; /* of the ticket that the verdict came from; only compared */
	bool finished;     /* since the present verdict was reached */
	bool abandoned;
	bool stamped; /* with the server's random, which tells one handshake of an SSL from the next
		       */
	uint8_t stamp[SSL3_RANDOM_SIZE];

	struct notify host;
	struct task task;
	work_fn *work;
	void *input;
	int outcome;

	struct handshake handshake;
};

struct state *state_of(const SSL *ssl);
void state_stamp(struct state *state);
/* Whether the verdict is that of an earlier handshake, as after SSL_clear. */
bool state_is_stale(const struct state *state);
/* It is not if OpenSSL passed over the ticket that the verdict came from. */
bool state_verdict_is_for_session(const struct state *state);
/* Runs `work`, pausing the handshake for it if there is a loop. Returns its alert. */
int state_run(struct state *state, work_fn *work, void *input);

#endif
