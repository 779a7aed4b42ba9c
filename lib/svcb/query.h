/* Asks a verifier's cache and resolver for hints: records that, unlike TLSA, may be unsigned. */
#ifndef SVCB_QUERY_H
#define SVCB_QUERY_H

#include "verify/verifier.h"

#include <dance/input.h>
#include <dance/svcb.h>

struct question {
	dance_verifier *verifier;
	char name[DANCE_NAME_SIZE];
	uint16_t type;
	struct name_hash hash; /* set by query_at_once */
};

/* Answers are held, and are NULL without memory. */

/* False if it takes a lookup. */
bool query_at_once(struct question *question, struct answer **answer);
struct answer *query_block(struct question *question);
/* Sets `records` to each RDATA after its two-byte length, or to nothing. */
dance_svcb_state query_outcome(const struct answer *answer, dance_bytes *records);

#endif
