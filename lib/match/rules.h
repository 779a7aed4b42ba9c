/* What matching needs of a server's configuration. */
#ifndef MATCH_RULES_H
#define MATCH_RULES_H

#include "match/cert.h"

struct match_rules {
	uint64_t serial; /* the same only for rules that judge every chain alike */
	unsigned usage_bits;
	unsigned least_strength; /* of a key, as the size of an RSA key */
	bool server_eku;
	const struct cert *cas;
	size_t ca_count;
};

#endif
