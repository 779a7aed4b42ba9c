/* Validates one path (RFC 5280 section 6) through GnuTLS, and says why one is not valid. */
#ifndef MATCH_PATH_H
#define MATCH_PATH_H

#include "base/bounds.h"
#include "match/candidate.h"

/* When every certificate of a path is in date. */
struct validity {
	time_t from, until;
};

/*
 * Each has passed candidate_examine. The leaf is first and the anchor last; no key appears twice.
 */
struct path {
	struct candidate *certs[MAX_PATH_LENGTH];
	size_t length;
};

/* Each check returns true, or false with the finding filled in. */

/* Dates, critical extensions and digests: all that needs no signature to be checked. */
bool path_check_fields(const struct path *path, struct validity *validity, struct finding *finding);
/* `name`, unless NULL, must itself be within every CA's constraints. */
bool path_validate(const struct path *path, const char *name, struct finding *finding);

enum link {
	LINK_UNCHECKED,
	LINK_SIGNED,
	LINK_OTHER_KEY_ID,
	LINK_WRONG_SIGNATURE
};

/* Only whether `issuer` signed `child`. It guides the search, and admits nobody. */
enum link path_check_link(const struct candidate *child, const struct candidate *issuer);

/* The most that the last two can cost, in the units of MAX_WORK. */
size_t path_work(const struct path *path);
size_t path_link_work(const struct candidate *child, const struct candidate *issuer);

#endif
