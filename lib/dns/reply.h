/* Reads a DNS message that libunbound has validated. */
#ifndef DNS_REPLY_H
#define DNS_REPLY_H

#include "buffer.h"

struct reply {
	struct buffer records; /* each RDATA after its two-byte length */
	uint32_t ttl;          /* the least that any record or signature in it allows */
	bool answered;         /* NOERROR or NXDOMAIN */
};

/* Takes the records of `type` at the end of the question's CNAME chain. */
bool reply_parse(struct reply *reply, dance_bytes message, uint16_t type, time_t now);

#endif
