/* One connection to a primary. It signs what it sends, and checks what comes back. Calls block. */
#ifndef ZONE_CHANNEL_H
#define ZONE_CHANNEL_H

#include "zone/primary.h"

#include <ldns/ldns.h>

enum {
	OWNER_SIZE = 256
};

struct channel {
	const struct primary *primary;
	bool over_udp;
	unsigned timeout_ms; /* for each step */
	int cancel_fd;       /* every wait ends once it is readable; -1 for none */
	int fd;              /* -1 while it is closed */
	uint16_t id;
	ldns_rdf *mac; /* of the last message, which the next one's covers */
	bool has_had_reply;
	bool was_refused; /* the last reply had an error code, whether or not it was signed */
	char error[320];
};

/* Over TCP, and patient, as a command is. */
struct channel channel_to(const struct primary *primary);
void channel_close(struct channel *channel);

/* Takes the message, which is NULL if there was no memory for it. */
bool channel_send(struct channel *channel, ldns_pkt *message);
/* The next reply, for ldns_pkt_free. NULL on failure, which closes the channel. */
ldns_pkt *channel_receive(struct channel *channel);
/* A reply that is NOERROR or NXDOMAIN, with signatures if the zone has them. */
ldns_pkt *channel_query(struct channel *channel, const char *name, ldns_rr_type type);
/* These two set the error, and return false. */
bool channel_fail(struct channel *channel, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
bool channel_fail_for(struct channel *channel, const ldns_pkt *reply, const char *what);

/* Names are in lower case, with no trailing dot. */
ldns_pkt *question_new(const char *name, ldns_rr_type type);
void name_from_rdf(char name[OWNER_SIZE], const ldns_rdf *rdf);

#endif
