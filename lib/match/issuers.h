/*
 * The certificates that one client's paths can be made of, and the work that may be spent on them.
 * Whatever costs time is charged before it is done, and is done only once.
 */
#ifndef MATCH_ISSUERS_H
#define MATCH_ISSUERS_H

#include "match/path.h"
#include "match/rules.h"

enum progress {
	UNTRIED,
	PASSED,
	FAILED
};

struct issuer {
	struct candidate candidate;
	bool in_store;
	enum progress examined;
	struct finding flaw; /* if that failed */
};

struct issuers {
	const struct match_rules *rules;
	size_t work_left;
	uint8_t *links; /* an `enum link` for each child and issuer; the leaf is the last child */
	size_t count;
	struct issuer all[]; /* the client's, then those in DNS, then the CA store's */
};

/*
 * `presented` has the leaf first, which is left out. Everything is borrowed. NULL without memory.
 */
struct issuers *issuers_new(const struct candidate *leaf, const dance_bytes *presented,
			    size_t count, const dance_record *records, size_t record_count,
			    const struct match_rules *rules);
void issuers_free(struct issuers *issuers);

/* Each of these returns true, or false with the finding filled in. */

bool issuers_charge(struct issuers *issuers, size_t work, struct finding *finding);
/* Both walls, the limits and the key's strength. */
bool issuers_examine(struct issuers *issuers, struct issuer *issuer, struct finding *finding);
/* Whether `issuer` signed `child`. Each is the leaf or one of the issuers. */
bool issuers_check_link(struct issuers *issuers, const struct candidate *child,
			const struct candidate *issuer, struct finding *finding);

#endif
