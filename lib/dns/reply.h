/*
 * Reads a DNS message that libunbound has validated. libunbound calls a message secure without
 * having proved every set in it, so only one shape is taken: class IN throughout, a chain of
 * aliases from the question, then one set of records or a denial, and nothing else.
 */
#ifndef DNS_REPLY_H
#define DNS_REPLY_H

#include "base/buffer.h"

struct reply {
	struct buffer records; /* each RDATA after its two-byte length */
	struct buffer signers; /* the zones that signed it, as strings */
	uint32_t ttl;        /* the least that its records, its proofs and their signatures allow */
	uint32_t signed_for; /* seconds until the first of those signatures expires */
	bool answered;       /* NOERROR or NXDOMAIN */
	bool signed_whole;   /* every set has a signature, and a denial has its proof */
};

/* Takes the records of `type` at the end of the question's aliases. False for any other shape. */
bool reply_parse(struct reply *reply, dance_bytes message, uint16_t type, time_t now);
void reply_free(struct reply *reply);

/* For names in presentation form, with no trailing dot. The root is "", and its parent NULL. */
const char *reply_name_parent(const char *name);

#endif
