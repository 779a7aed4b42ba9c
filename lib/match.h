/* Matches a client's certificates against a set of records. It does no I/O. */
#ifndef MATCH_H
#define MATCH_H

#include "chain.h"

/* A path that was found valid. It is kept with the records of one name, and goes with them. */
struct memo {
	uint8_t chain_digest[SHA256_SIZE];
	uint64_t policy_serial; /* 0 in an empty memo */
	size_t record_index;
	struct validity validity;
};

struct match {
	const struct policy *policy;
	const struct cert *leaf;
	const dance_bytes *presented; /* the leaf first */
	size_t presented_count;
	bool name_in_leaf;
	dance_record *records; /* each is given its outcome */
	size_t record_count;
	struct memo memo; /* may be given, and is replaced when a path is validated */

	bool memo_is_new;
	const dance_record *record; /* the one that the verdict rests on, if any */
	dance_reason reason;
	const char *note;
};

void match_run(struct match *match);

#endif
