/* Finds a path from the leaf that satisfies a record of usage 0, 1 or 2. */
#ifndef MATCH_CHAIN_H
#define MATCH_CHAIN_H

#include "match/issuers.h"

struct chain {
	struct candidate *leaf; /* examined */
	struct issuers *issuers;
	const char *name; /* that the path must allow; NULL if the leaf does not bear it */

	/*
	 * What a search found. The reason is DANCE_NO_MATCH if no record names anything in reach.
	 */
	struct finding finding;
	struct validity validity;
	const dance_record *record;
};

void chain_search(struct chain *chain, const dance_record *record);

/* Whether the record is a `2 1 0` key that no certificate at hand has (RFC 7671 section 5.2.3). */
bool chain_is_bare_key(const struct chain *chain, const dance_record *record);
/* Tries such keys together, so that their order in DNS can't decide who meets a limit. */
void chain_search_bare_keys(struct chain *chain, const dance_record *const *records, size_t count);

#endif
