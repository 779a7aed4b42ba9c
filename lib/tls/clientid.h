/* The dane_clientid extension (draft section 7): opaque ClientName<0..2^8-1>. */
#ifndef TLS_CLIENTID_H
#define TLS_CLIENTID_H

#include "verify/alert.h"

#include <dance/dance.h>

enum {
	CLIENTID_TYPE = 63
};

#define OLD_PROTOCOL_MESSAGE                                                                       \
	"the dane_clientid extension needs TLS 1.3; an older client can only be unsignalled "      \
	"(--unsignalled)"

/* The extension as it is on the wire; all zero when there was none. */
struct clientid {
	bool present;
	uint8_t wire[256];
};

/* `name` has at most 255 bytes. */
void clientid_set(struct clientid *id, dance_bytes name);
/* False if the inner length is wrong. The name itself is not judged here. */
bool clientid_parse(struct clientid *id, dance_bytes extension);
/* For a client to send. False unless `typed` is empty or a name. */
bool clientid_make(struct clientid *id, const char *typed);
/* What a client says to the extension in a CertificateRequest. */
enum alert clientid_check_request(dance_bytes extension);

static inline dance_bytes clientid_name(const struct clientid *id)
{
	return (dance_bytes){id->wire + 1, id->wire[0]};
}

static inline dance_bytes clientid_wire(const struct clientid *id)
{
	return (dance_bytes){id->wire, 1 + (size_t)id->wire[0]};
}

#endif
