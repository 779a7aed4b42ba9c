/*
 * For hosts that judge a client after its handshake. The session keeps what the client said, and no
 * verdict. The TLS library keeps the leaf, so there is one copy of the key.
 *
 *     uint8  kind = 128             no version of a verdict's ticket data
 *     uint8  version                1, or 2 if the client was asked for a certificate and sent none
 *     uint8  signalled              whether the client sent the extension
 *     opaque name<0..255>           as it was sent
 *     opaque certificate<0..65535>  for each after the leaf, to the end
 */
#ifndef TLS_COLLECTED_H
#define TLS_COLLECTED_H

#include "base/bounds.h"
#include "tls/clientid.h"
#include "verify/verify.h"

struct collected {
	struct clientid id;
	/* One more than the limit, so that a longer chain is seen to be. */
	dance_bytes chain[MAX_CHAIN + 1];
	size_t count;
	bool withheld; /* the client was asked for a certificate, and sent none */
};

enum collected_state {
	COLLECTED_UNPROVED,
	COLLECTED_BEFORE_TLS12,
	COLLECTED_IN_TLS12,
	COLLECTED_IN_TLS13
};

/* Writes nothing if it is too large for a ticket. */
void collected_write(struct buffer *data, const struct collected *collected);
/* Appends to the chain, which has the leaf already. */
bool collected_parse(struct collected *collected, dance_bytes data);
dance_error collected_verify(dance_result **result, dance_verifier *verifier,
			     const struct collected *collected, enum collected_state state,
			     dance_bytes signing_key, const struct ready_callback *on_ready);

#endif
