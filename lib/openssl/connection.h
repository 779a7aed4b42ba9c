/* One server connection, and how its work gets off OpenSSL's small stack. */
#ifndef OPENSSL_CONNECTION_H
#define OPENSSL_CONNECTION_H

#include "openssl/peer.h"

struct connection;

/* Returns an alert, ALERT_NONE, or HANDSHAKE_PENDING to be called again when the lookup ends. */
typedef int work_fn(struct connection *connection, void *input);

struct connection {
	SSL *ssl;
	struct credential of_ticket; /* that the verdict came from; held, and only compared */
	int hosts_min_version;       /* -1 unless we have raised it */
	bool finished;               /* since the present verdict was reached */
	bool abandoned;
	/* The server's random tells one handshake of an SSL from the next. */
	bool knows_random;
	uint8_t server_random[SSL3_RANDOM_SIZE];

	struct ready_callback host;
	struct task task;
	work_fn *work;
	void *input;
	int outcome;

	struct handshake handshake;
};

struct connection *connection_of(const SSL *ssl);
void connection_hold_ticket(struct connection *connection, struct credential credential);
void connection_note_random(struct connection *connection);
/* Whether the verdict is that of an earlier handshake, as after SSL_clear. */
bool connection_is_stale(const struct connection *connection);
/* It is not if OpenSSL passed over the ticket that the verdict came from. */
bool connection_verdict_is_for_session(const struct connection *connection);
/* Runs `work`, pausing the handshake for it if there is a loop. Returns its alert. */
int connection_run(struct connection *connection, work_fn *work, void *input);

#endif
