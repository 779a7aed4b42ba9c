/*
 * What a session ticket keeps of a verdict. The TLS library encrypts it and keeps the chain.
 *
 *     uint8  version = 1
 *     uint8  reason                 a dance_reason; only DANCE_AUTHENTICATED has more
 *     uint8  signalled              whether the client sent the extension
 *     opaque name<0..255>           as it was sent
 *     uint64 asked                  when the record was looked up, in milliseconds since 1970
 *     uint64 clock_id, asked_steady
 *     uint32 lifetime               milliseconds from then until the verdict expires
 *     opaque record<0..65535>       the TLSA RDATA that matched
 *
 * If the name is a service label in front of the certificate's dNSName, the version is 2, and then:
 *
 *     opaque owner<1..255>          that name
 *
 * In tickets of 1.0.0, `asked` is when the ticket was issued.
 *
 * Where the TLS library keeps no chain, that is wrapped:
 *
 *     uint8  version = 1
 *     opaque verdict<0..65535>      as above
 *     opaque certificate<0..65535>  for each, to the end
 */
#ifndef TLS_TICKET_H
#define TLS_TICKET_H

#include "base/bounds.h"
#include "tls/clientid.h"
#include "verify/verify.h"

struct ticket {
	dance_reason reason;
	struct clientid id;
	struct remembered_record record;
};

void ticket_write(struct buffer *data, const dance_result *result, const struct clientid *id);
bool ticket_parse(struct ticket *ticket, dance_bytes data);

/* `client` is NULL for a guest. Writes nothing if the whole is too large for a ticket. */
void ticket_wrap(struct buffer *data, dance_bytes verdict, const struct client *client);
/* Returns the verdict, which is empty if the data is not understood. */
dance_bytes ticket_unwrap(dance_bytes data, dance_bytes chain[MAX_CHAIN], size_t *count);

#endif
