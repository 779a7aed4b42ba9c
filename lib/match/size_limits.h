/* Bounds what a certificate can cost before GnuTLS is given it. */
#ifndef MATCH_SIZE_LIMITS_H
#define MATCH_SIZE_LIMITS_H

#include "match/cert.h"

struct cert_size {
	size_t elements, constraints;
};

/* Returns NULL, or the limit that it is past, as the end of "the certificate ...". */
const char *size_limits_check(const struct cert *cert, struct cert_size *size);

#endif
