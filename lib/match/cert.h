/*
 * Where the parts of a certificate or a raw public key are. Records are matched against these bytes
 * as they stand, since a library that exports a key again may encode it differently.
 *
 * Finding a part does not make it trustworthy. Two independent checks do: structure.h shows that
 * the bytes have only one reading, and agreement.h that GnuTLS's reading is the same as ours.
 */
#ifndef MATCH_CERT_H
#define MATCH_CERT_H

#include "base/buffer.h"

struct cert {
	dance_bytes der, spki;
	bool raw_key; /* if so, the rest is empty */
	dance_bytes version, algorithm, issuer, subject;
	dance_bytes extensions, alt_names; /* the contents of their lists */
};

/* The last arc of the standard extensions' identifiers, which are under 2.5.29. */
enum {
	ARC_KEY_USAGE = 15,
	ARC_ALT_NAMES = 17,
	ARC_ISSUER_ALT_NAMES = 18,
	ARC_BASIC_CONSTRAINTS = 19,
	ARC_NAME_CONSTRAINTS = 30,
	ARC_AUTHORITY_KEY = 35,
	ARC_PURPOSES = 37
};

/* RFC 5280 sections 4.2.1.6 and 4.2.1.10 */
enum {
	TAG_OTHER_NAME = 0xa0,
	TAG_EMAIL = 0x81,
	TAG_DNS_NAME = 0x82,
	TAG_DIRECTORY_NAME = 0xa4,
	TAG_URI = 0x86,
	TAG_IP_ADDRESS = 0x87,
	TAG_REGISTERED_ID = 0x88,
	TAG_PERMITTED = 0xa0,
	TAG_EXCLUDED = 0xa1
};

/* What a verdict takes from a certificate. The last two are in addition to the first. */
enum cert_use {
	USE_KEY_AND_NAMES,
	USE_AS_LEAF, /* of a path: its purposes */
	USE_AS_CA    /* its constraints and key usage */
};

struct extension {
	dance_bytes oid, value;
	uint8_t arc; /* 0 unless it is under 2.5.29 */
	bool critical;
};

bool cert_parse(struct cert *cert, dance_bytes der);
bool cert_parse_key(struct cert *cert, dance_bytes der);
bool cert_parse_either(struct cert *cert, dance_bytes der);

/* These step through a copy of `extensions` or of `alt_names`. */
bool cert_next_extension(dance_bytes *extensions, struct extension *extension);
bool cert_next_dns_name(dance_bytes *alt_names, dance_bytes *dns_name);
bool cert_has_extension(const struct cert *cert, uint8_t arc);
bool cert_has_dns_name(const struct cert *cert, const char *name);

/* Writes an unsigned CA certificate for `spki`, under the name of `child`'s issuer. */
void cert_write_issuer(struct buffer *der, const struct cert *child, dance_bytes spki);

#endif
