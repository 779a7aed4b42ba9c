/* Finds a path from the leaf that satisfies a record of usage 0, 1 or 2. */
#ifndef CHAIN_H
#define CHAIN_H

#include "path.h"
#include "policy.h"
#include "tlsa.h"

struct chain;

/* Gathers possible issuers: `presented`, and whole certificates in `records`. All are borrowed. */
struct chain *chain_new(const struct cert *leaf, const dance_bytes *presented, size_t count,
			const dance_record *records, size_t record_count,
			const struct policy *policy);
/* DANCE_NO_MATCH if the record names nothing in reach. One budget covers all of a chain's calls. */
struct path_verdict chain_search(struct chain *chain, const dance_record *record);
void chain_free(struct chain *chain);

#endif
