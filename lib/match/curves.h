/* Elliptic-curve keys that GnuTLS can't use, and the words for why. */
#ifndef MATCH_CURVES_H
#define MATCH_CURVES_H

#include "base/cursor.h"

#define OID_EC_KEY BYTES("\x2a\x86\x48\xce\x3d\x02\x01")
#define OID_P256 BYTES("\x2a\x86\x48\xce\x3d\x03\x01\x07")
#define OID_P384 BYTES("\x2b\x81\x04\x00\x22")
#define OID_P521 BYTES("\x2b\x81\x04\x00\x23")

/* NULL for any other SubjectPublicKeyInfo. The words follow "the key". */
const char *curve_caveat(dance_bytes spki);

#endif
