/*
 * A certificate or a raw public key, as views into its DER. Records are matched against these
 * bytes as they stand: a library that exports a key again may encode it differently.
 */
#ifndef CERT_H
#define CERT_H

#include "buffer.h"

struct cert {
	dance_bytes der, spki;
	bool raw_key; /* if so, the rest is empty */
	dance_bytes algorithm, issuer, subject;
	dance_bytes alt_names;
	bool restricts_purpose, for_clients, for_servers;
	bool has_unknown_critical;
};

bool cert_parse(struct cert *cert, dance_bytes der);
bool cert_parse_key(struct cert *cert, dance_bytes der);
bool cert_parse_either(struct cert *cert, dance_bytes der);

/* Steps through a copy of `alt_names`. */
bool cert_next_dns_name(dance_bytes *alt_names, dance_bytes *dns_name);
bool cert_has_dns_name(const struct cert *cert, const char *name);

/* Writes an unsigned CA certificate for `spki`, under the name of `child`'s issuer. */
void cert_write_issuer(struct buffer *der, const struct cert *child, dance_bytes spki);

#endif
