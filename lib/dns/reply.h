/*
 * Reads a DNS message that libunbound has validated. libunbound calls a message secure without
 * having proved every set in it, so only one shape is taken: class IN throughout, a chain of
 * aliases from the question, then one set of records or a denial, and nothing else.
 */
#ifndef DNS_REPLY_H
#define DNS_REPLY_H

#include "base/buffer.h"

enum {
	NOT_BY_WILDCARD = 0xff
};

struct reply {
	struct buffer records; /* each RDATA after its two-byte length */
	struct buffer signers; /* the zones that signed it, as strings */
	/*
	 * For the question and each alias's target: a byte, and the name as a string. The byte
	 * counts the labels after the "*" of the wildcard that answered. The question's name is
	 * left empty.
	 */
	struct buffer route;
	uint32_t ttl;        /* the least that its records, its proofs and their signatures allow */
	uint32_t signed_for; /* seconds until the first of those signatures expires */
	uint32_t age;        /* seconds that a cache has had the TLSA records, going by their TTL */
	bool answered;       /* NOERROR or NXDOMAIN */
	bool signed_whole;   /* every set has a signature, and a denial has its proof */

	/* These only explain an answer that is not secure. */
	uint8_t algorithm; /* of a signature; 0 if it has none */
	bool opt_out;
	uint16_t iterations; /* of NSEC3 */
};

/* Takes the records of `type` at the end of the question's aliases. False for any other shape. */
bool reply_parse(struct reply *reply, dance_bytes message, uint16_t type, time_t now);
/* So that the same set has the same bytes, in whatever order it came. */
bool reply_sort_records(struct reply *reply);
void reply_free(struct reply *reply);

/* For names in presentation form, with no trailing dot. The root is "", and its parent NULL. */
const char *reply_name_parent(const char *name);

#endif
