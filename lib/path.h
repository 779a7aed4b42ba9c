/* Validates one path (RFC 5280 section 6) through GnuTLS. */
#ifndef PATH_H
#define PATH_H

#include "cert.h"

/* When every certificate of a path is in date. */
struct validity {
	time_t from, until;
};

struct path_verdict {
	dance_reason reason; /* DANCE_AUTHENTICATED if the path is valid */
	const char *note;
	bool unsigned_by_issuer;
	struct validity validity;
};

/* The leaf is first and the anchor last. No key may appear twice. */
struct path_verdict path_validate(const struct cert *const *path, size_t length);

#endif
