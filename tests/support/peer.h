/* Real GnuTLS handshakes between two sessions of one process. */
#ifndef PEER_H
#define PEER_H

#include "support/pki.h"

#include <dance/gnutls.h>

#define TLS12 "NORMAL:-VERS-TLS1.3"

struct peer {
	gnutls_session_t session;
	gnutls_certificate_credentials_t credentials;
	int fd;
	int code;  /* of its last handshake call */
	int alert; /* that it received, or 0 */
	char line[300];
};

struct pair {
	struct peer client, server;
	dance_loop *loop; /* driven while the server waits */
};

struct client_order {
	const struct pki *chain[4];
	const struct pki *signs_with; /* in place of the leaf's key */
	const char *name;             /* NULL to send no extension */
	const char *priority;
	bool raw_key;
	gnutls_datum_t ticket;
};

gnutls_certificate_credentials_t credentials_for(const struct client_order *order);
/* Each side is ready to shake hands. The server has no verifier if that is NULL. */
#define PAIR(verifier, ...) pair_open((verifier), &(struct client_order){__VA_ARGS__})
struct pair *pair_open(dance_verifier *verifier, const struct client_order *order);
/*
 * Runs the handshake, then lets the client read what the server sent. True if the server went on.
 */
bool pair_shake(struct pair *pair);
void pair_client_reads(struct pair *pair);
const dance_result *pair_result(const struct pair *pair);
gnutls_datum_t pair_ticket(const struct pair *pair);
void pair_close(struct pair *pair);

/* Waits for the loop's descriptor, and processes it. */
void loop_turn(dance_loop *loop);

#endif
