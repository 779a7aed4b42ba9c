/* Certificates written byte by byte, so that they can hold what no library would write. */
#ifndef FORGE_H
#define FORGE_H

#include "match/der.h"
#include "support/pki.h"

/* All of these last until the process ends. */

#define PARTS(...)                                                                                 \
	(const dance_bytes[]){__VA_ARGS__},                                                        \
		sizeof((dance_bytes[]){__VA_ARGS__}) / sizeof(dance_bytes)
#define JOIN(...) forge_join(PARTS(__VA_ARGS__))
#define TLV(tag, ...) forge_element((tag), JOIN(__VA_ARGS__))
#define SEQUENCE(...) TLV(DER_SEQUENCE, __VA_ARGS__)
#define NOTHING BYTES("")

dance_bytes forge_join(const dance_bytes *parts, size_t count);
dance_bytes forge_element(uint8_t tag, dance_bytes content);
dance_bytes forge_repeat(dance_bytes part, size_t times);
dance_bytes forge_dn(const char *common_name);
/* A SubjectPublicKeyInfo whose private half nobody has. */
dance_bytes forge_rsa_key(size_t bits, dance_bytes exponent);

/* Under 2.5.29; or, from 100 on, a private one. */
dance_bytes forge_extension(unsigned arc, bool critical, dance_bytes value);
#define DNS_NAME(text) TLV(0x82, bytes_of(text))
#define ALT_NAMES(...) forge_extension(17, false, SEQUENCE(__VA_ARGS__))
#define CONSTRAINTS(...) forge_extension(30, true, SEQUENCE(__VA_ARGS__))
#define PERMITTED(...) TLV(0xa0, __VA_ARGS__)
#define EXCLUDED(...) TLV(0xa1, __VA_ARGS__)
#define SUBTREE(text) SEQUENCE(DNS_NAME(text))
#define IS_CA forge_extension(19, true, SEQUENCE(BYTES("\1\1\xff")))
#define CLIENT_AUTH BYTES("\6\x08\x2b\6\1\5\5\7\3\2")
#define SERVER_AUTH BYTES("\6\x08\x2b\6\1\5\5\7\3\1")

struct forgery {
	dance_bytes subject;                     /* a whole Name; unique by default */
	const struct pki *issuer;                /* NULL for a self-signed certificate */
	const struct pki *key;                   /* its holder's; a new P-256 one by default */
	const struct pki *signer;                /* to forge the issuer's signature */
	dance_bytes shown;                       /* the key that it bears, if not its holder's */
	dance_bytes version, serial, extensions; /* whole elements; version 3 and 1 by default */
	/*
	 * The length of the version's tag is stretched over the real fields, up to a second set
	 * with this key, which lies in the last extension's value. libtasn1 reads the first set.
	 */
	dance_bytes second_key;
};

#define FORGE(...) forge(&(struct forgery){__VA_ARGS__})
const struct pki *forge(const struct forgery *order);
/* Appends the certificate whose signed part is `tbs`, signed with SHA-256 by an ECDSA key. */
void forge_sign(struct buffer *der, dance_bytes tbs, const struct pki *signer);

#endif
