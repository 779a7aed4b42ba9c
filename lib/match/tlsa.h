/* TLSA records (RFC 6698 section 2.1). */
#ifndef MATCH_TLSA_H
#define MATCH_TLSA_H

#include "match/cert.h"

enum {
	TLSA_TYPE = 52
};
enum {
	SELECT_CERT,
	SELECT_SPKI
};
enum {
	MATCH_FULL,
	MATCH_SHA256,
	MATCH_SHA512
};
enum {
	SHA256_SIZE = 32,
	SHA512_SIZE = 64
};

/* One certificate's digests, each made when a record first asks for it. */
struct digests {
	bool made[2][2];
	uint8_t value[2][2][SHA512_SIZE];
};

/* Marks a record that nobody could use as DANCE_RECORD_UNUSABLE. */
void tlsa_parse(dance_record *record, dance_bytes rdata);
void tlsa_set_outcome(dance_record *record, dance_outcome outcome, const char *note);
void tlsa_write(struct buffer *rdata, const dance_record *record);

/* What a usable record's data would be for `cert`; empty if hashing fails. */
dance_bytes tlsa_data(const dance_record *record, const struct cert *cert, struct digests *digests);
bool tlsa_matches(const dance_record *record, const struct cert *cert, struct digests *digests);

#endif
