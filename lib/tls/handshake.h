/* A server's state for one TLS connection, whichever library runs it. Adapters report to this. */
#ifndef TLS_HANDSHAKE_H
#define TLS_HANDSHAKE_H

#include "tls/clientid.h"
#include "verify/verify.h"

struct handshake {
	struct clientid id;
	struct ready_callback on_ready;
	bool collecting;      /* the next handshake_verify picks up a verdict that was pending */
	bool from_ticket;     /* the result is that of the last ticket examined */
	bool concluded;       /* the client has proved its key, and the verdict no longer changes */
	bool reauthenticated; /* for GnuTLS: a post-handshake Finished is known to be good */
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
/* Or HANDSHAKE_PENDING. The name in `presented` is not read: the handshake has its own. */
int handshake_verify(struct handshake *handshake, const struct client *presented);

/* Whether a reload, or news from DNS, has come since the verdict and before the handshake's end. */
bool handshake_is_outdated(const struct handshake *handshake);
/* Judges the client again if so. Returns the alert to end the handshake with, or ALERT_NONE. */
int handshake_update(struct handshake *handshake);
/* The client has proved its key. The verdict is brought up to date one last time. */
void handshake_conclude(struct handshake *handshake);

/* A new CertificateRequest makes void whatever the client said before. */
void handshake_forget(struct handshake *handshake);

/* For a client that has proved its key. Writes nothing unless it deserves to be resumed. */
void handshake_save(const struct handshake *handshake, struct buffer *data);
/* Whether to resume. Nobody has yet proved that the ticket is theirs, so this sends no query. */
bool handshake_restore(struct handshake *handshake, dance_bytes data,
		       const struct client *presented);

/*
 * The same, for a TLS library whose tickets keep only the leaf: the data is followed by the chain.
 */
void handshake_save_with_chain(const struct handshake *handshake, struct buffer *data);
bool handshake_restore_with_chain(struct handshake *handshake, dance_bytes data,
				  dance_bytes signing_key);

#endif
