/*
 * A certificate or raw key that a verdict may rest on. It is examined, and imported into GnuTLS, at
 * most once for a verdict, and only if it is needed.
 */
#ifndef MATCH_CANDIDATE_H
#define MATCH_CANDIDATE_H

#include "match/public_key.h"
#include "match/size_limits.h"
#include "match/tlsa.h"

#include <gnutls/x509.h>

enum {
	NOTE_SIZE = 320
};

/* What matching found. The reason is DANCE_AUTHENTICATED if it found nothing wrong. */
struct finding {
	dance_reason reason;
	char note[NOTE_SIZE];
	bool unsigned_link; /* a signature on the path may be wrong, and the note can't say whose */
};

enum origin {
	FROM_CLIENT,
	FROM_DNS,
	FROM_STORE,
	FROM_FILE
};

struct candidate {
	struct cert cert;
	enum origin origin;
	size_t position; /* in the client's chain; the leaf's is 0 */
	struct cert_size size;
	gnutls_x509_crt_t imported; /* NULL for a raw key */
	struct key_facts key;
	struct digests digests;
};

/* Each of these returns true, or false with the finding filled in. */

/* The limits and the first wall. It is cheap, and must pass before anything else here. */
bool candidate_screen(struct candidate *candidate, struct finding *finding);
/* The import, the second wall, and the key's strength. */
bool candidate_examine(struct candidate *candidate, unsigned least_strength,
		       struct finding *finding);
/* After that, both walls for the extensions that only a path needs. */
bool candidate_examine_for_path(const struct candidate *candidate, enum cert_use use,
				struct finding *finding);
bool candidate_check_strength(const struct candidate *candidate, unsigned least_strength,
			      struct finding *finding);

/* Its note is the candidate's description, a space, and the formatted text. */
bool candidate_blame(const struct candidate *candidate, struct finding *finding,
		     dance_reason reason, const char *format, ...)
	__attribute__((format(printf, 4, 5)));
bool finding_set(struct finding *finding, dance_reason reason, const char *note);

/* What GnuTLS spends on reading it once, in the units of MAX_WORK. */
size_t candidate_work(const struct candidate *candidate);
void candidate_release(struct candidate *candidate);

#endif
