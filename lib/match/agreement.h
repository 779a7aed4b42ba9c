/*
 * The second wall: GnuTLS, which checks the signatures and validates the path, must have read the
 * same key, names, constraints and extensions as we did. It does not rely on structure.h.
 */
#ifndef MATCH_AGREEMENT_H
#define MATCH_AGREEMENT_H

#include "match/cert.h"

#include <gnutls/x509.h>

/* Returns NULL, or what is wrong, as the end of "the certificate ...". */
const char *agreement_check(const struct cert *cert, gnutls_x509_crt_t imported, enum cert_use use);

#endif
