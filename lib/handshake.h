/* A server's state for one TLS connection, whichever library runs it. Adapters report to this. */
#ifndef HANDSHAKE_H
#define HANDSHAKE_H

#include "verify.h"

struct handshake {
	struct clientid id;
	struct notify notify;
	bool collecting;  /* the next handshake_verify picks up a verdict that was pending */
	bool from_ticket; /* the result is that of the last ticket examined */
	unsigned tickets_examined;
	dance_result result;
};

enum {
	HANDSHAKE_PENDING = -1
};

void handshake_init(struct handshake *handshake, dance_verifier *verifier, struct proof proof);
void handshake_destroy(struct handshake *handshake);
dance_error handshake_set_loop(struct handshake *handshake, dance_loop *loop, dance_ready_fn *ready,
			       void *context);

/* Each of these returns the alert to end the handshake with, or ALERT_NONE. */

/* The server has chosen the version, and whether to resume or to authenticate by certificate. */
int handshake_negotiated(struct handshake *handshake, bool tls13, bool resumed,
			 bool by_certificate);
int handshake_receive(struct handshake *handshake, dance_bytes extension);
/* The extension came in a ClientHello. */
int handshake_misplaced(struct handshake *handshake);
int handshake_refuse(struct handshake *handshake, dance_reason reason, const char *message);
/* Or HANDSHAKE_PENDING. */
int handshake_verify(struct handshake *handshake, const dance_bytes *chain, size_t count);

/* A new CertificateRequest makes void whatever the client said before. */
void handshake_forget(struct handshake *handshake);

/* Writes nothing unless the session deserves to be resumed. */
void handshake_save(const struct handshake *handshake, struct buffer *data);
/* Whether to resume. Nobody has yet proved that the ticket is theirs, so this sends no query. */
bool handshake_restore(struct handshake *handshake, dance_bytes data, const dance_bytes *chain,
		       size_t count);

/* The same, for a TLS library whose tickets keep only the leaf: the data is followed by the chain.
 */
void handshake_save_with_chain(const struct handshake *handshake, struct buffer *data);
bool handshake_restore_with_chain(struct handshake *handshake, dance_bytes data);

#endif
