#include "match/match.h"

#include "base/clock.h"
#include "match/chain.h"

#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>

static const char *why_inapplicable(const struct match *match, const dance_record *record)
{
	if (!(match->rules->usage_bits & DANCE_USAGE_BIT(record->usage)))
		return "this server does not accept its usage";
	/* draft section 9 */
	if (match->leaf->cert.raw_key &&
	    (record->usage != DANCE_DANE_EE || record->selector != SELECT_SPKI))
		return "a raw key matches only usage 3 with selector 1";
	if (record->usage <= DANCE_PKIX_EE && match->rules->ca_count == 0)
		return "its usage needs a CA store, and this server has none";
	return NULL;
}

/* Unusable records go first, so that one can't hide a good one (RFC 7671 section 9). */
static bool select_records(struct match *match)
{
	dance_record *const end = match->records + match->record_count;
	bool has_sha512[4][2] = {0}, any = false;

	for (dance_record *record = match->records; record < end; record++) {
		if (record->outcome == DANCE_RECORD_UNUSABLE)
			continue;

		const char *const note = why_inapplicable(match, record);

		if (note != NULL)
			tlsa_set_outcome(record, DANCE_RECORD_UNUSABLE, note);
		else
			has_sha512[record->usage][record->selector] |=
				record->matching == MATCH_SHA512;
		any |= note == NULL;
	}
	for (dance_record *record = match->records; record < end; record++)
		if (record->outcome == DANCE_RECORD_UNTRIED && record->matching == MATCH_SHA256 &&
		    has_sha512[record->usage][record->selector])
			tlsa_set_outcome(
				record, DANCE_RECORD_HIDDEN,
				"a SHA-512 record of the same usage and selector takes its place");
	return any;
}

static void conclude(struct match *match, dance_record *record, dance_reason reason,
		     const char *note)
{
	if (reason == DANCE_NO_MATCH) {
		tlsa_set_outcome(record, DANCE_RECORD_DIFFERS, note);
		return;
	}
	tlsa_set_outcome(
		record,
		reason == DANCE_AUTHENTICATED ? DANCE_RECORD_MATCHED : DANCE_RECORD_REJECTED, note);
	match->record = record;
	finding_set(&match->verdict, reason, note);
}

/* Only these leave hope for another record. */
static bool is_open(const struct match *match)
{
	return match->verdict.reason == DANCE_NO_MATCH || match->verdict.reason == DANCE_BAD_PATH ||
	       match->verdict.reason == DANCE_OVER_LIMIT;
}

/* RFC 7671 section 5.1: no name, date or issuer is checked. Returns whether other usages remain. */
static bool try_dane_ee(struct match *match)
{
	bool others = false;

	for (size_t i = 0; i < match->record_count && is_open(match); i++) {
		dance_record *const record = &match->records[i];

		if (record->outcome != DANCE_RECORD_UNTRIED)
			continue;
		if (record->usage != DANCE_DANE_EE)
			others = true;
		else if (!tlsa_matches(record, &match->leaf->cert, &match->leaf->digests))
			conclude(match, record, DANCE_NO_MATCH,
				 "it names another certificate or key");
		else
			conclude(match, record, DANCE_AUTHENTICATED,
				 record->selector == SELECT_SPKI
					 ? "it names the client's key"
					 : "it names the client's certificate");
	}
	return others && is_open(match);
}

static void conclude_valid_path(struct match *match, dance_record *record)
{
	if (!match->name_in_leaf)
		conclude(match, record, DANCE_NAME_MISMATCH,
			 "the name is not a dNSName of the certificate");
	else
		conclude(match, record, DANCE_AUTHENTICATED,
			 record->usage == DANCE_PKIX_EE
				 ? "it names the leaf of a valid path to the CA store"
				 : "it names a CA on a valid path");
}

static bool is_for_clients(const struct match *match)
{
	char oid[128];

	for (unsigned i = 0;; i++) {
		const int code = gnutls_x509_crt_get_key_purpose_oid(match->leaf->imported, i, oid,
								     &(size_t){sizeof(oid)}, NULL);

		if (code < 0)
			return code == GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE &&
			       !cert_has_extension(&match->leaf->cert, ARC_PURPOSES);
		if (strcmp(oid, GNUTLS_KP_TLS_WWW_CLIENT) == 0 ||
		    (match->rules->server_eku && strcmp(oid, GNUTLS_KP_TLS_WWW_SERVER) == 0))
			return true;
	}
}

/*
 * Once its path is valid, the leaf needs the name and the purpose (RFC 7671 sections 5.2 to 5.4).
 */
static void take_finding(struct match *match, const struct chain *chain)
{
	const size_t index = (size_t)(chain->record - match->records);
	dance_record *const record = &match->records[index];

	if (chain->finding.reason != DANCE_AUTHENTICATED)
		conclude(match, record, chain->finding.reason,
			 memcpy(match->notes[index], chain->finding.note, NOTE_SIZE));
	else if (match->name_in_leaf && !is_for_clients(match))
		conclude(match, record, DANCE_WRONG_PURPOSE,
			 "the certificate's extended key usage lacks clientAuth");
	else
		conclude_valid_path(match, record);
}

static void try_usage(struct match *match, struct chain *chain, uint8_t usage)
{
	const dance_record *keys[MAX_RECORDS];
	size_t key_count = 0;

	for (size_t i = 0; i < match->record_count && is_open(match); i++) {
		const dance_record *const record = &match->records[i];

		if (record->usage != usage || record->outcome != DANCE_RECORD_UNTRIED)
			continue;
		if (chain_is_bare_key(chain, record)) {
			keys[key_count++] = record;
			continue;
		}
		chain_search(chain, record);
		take_finding(match, chain);
	}
	if (key_count == 0 || !is_open(match))
		return;
	chain_search_bare_keys(chain, keys, key_count);
	for (size_t i = 0; i < key_count; i++)
		conclude(match, &match->records[keys[i] - match->records], DANCE_NO_MATCH,
			 "it names no issuer of the client's certificate");
	if (chain->record != NULL)
		take_finding(match, chain);
}

static void try_paths(struct match *match, struct validity *validity)
{
	struct chain chain = {.leaf = match->leaf,
			      .issuers = issuers_new(match->leaf, match->presented,
						     match->presented_count, match->records,
						     match->record_count, match->rules),
			      .name = match->name_in_leaf ? match->name : NULL};

	match->notes = malloc(match->record_count * sizeof(*match->notes));
	if (chain.issuers == NULL || match->notes == NULL)
		finding_set(&match->verdict, DANCE_INTERNAL_ERROR, "out of memory");
	try_usage(match, &chain, DANCE_DANE_TA);
	try_usage(match, &chain, DANCE_PKIX_EE);
	try_usage(match, &chain, DANCE_PKIX_TA);
	*validity = chain.validity;
	issuers_free(chain.issuers);
}

static bool digest_client(const struct match *match, uint8_t digest[SHA256_SIZE])
{
	gnutls_hash_hd_t hash;

	if (gnutls_hash_init(&hash, GNUTLS_DIG_SHA256) < 0)
		return false;

	bool done = gnutls_hash(hash, &match->rules->serial, sizeof(match->rules->serial)) == 0;

	for (size_t i = 0; i < match->presented_count; i++) {
		const dance_bytes *const der = &match->presented[i];

		done &= gnutls_hash(hash, &der->size, sizeof(der->size)) == 0 &&
			gnutls_hash(hash, der->data, der->size) == 0;
	}
	gnutls_hash_deinit(hash, digest);
	return done;
}

/* These bytes have passed before. False if their path must be validated again. */
static bool pass_again(struct match *match)
{
	const struct validity *const validity = &match->passed.validity;
	const time_t now = (time_t)(clock_wall() / 1000);

	if (!try_dane_ee(match))
		return true;
	if (now < validity->from || now > validity->until)
		return false;
	conclude_valid_path(match, &match->records[match->passed.record_index]);
	return true;
}

static void check_afresh(struct match *match, struct passed_check *check)
{
	if (candidate_examine(match->leaf, match->rules->least_strength, &match->verdict) &&
	    try_dane_ee(match) &&
	    candidate_examine_for_path(match->leaf, USE_AS_LEAF, &match->verdict))
		try_paths(match, &check->validity);
	candidate_release(match->leaf);
	match->passed_afresh = match->verdict.reason == DANCE_AUTHENTICATED;
	if (!match->passed_afresh)
		return;
	check->record_index = (uint32_t)(match->record - match->records);
	match->passed = *check;
}

void match_run(struct match *match)
{
	struct passed_check check = {0};

	finding_set(&match->verdict, DANCE_NO_MATCH,
		    "no TLSA record matches what the client presented");
	if (!select_records(match))
		finding_set(&match->verdict, DANCE_NO_USABLE_RECORD,
			    "none of the name's TLSA records is usable");
	else if (!digest_client(match, check.digest))
		finding_set(&match->verdict, DANCE_INTERNAL_ERROR, "GnuTLS can't hash the chain");
	else if (memcmp(check.digest, match->passed.digest, SHA256_SIZE) != 0 || !pass_again(match))
		check_afresh(match, &check);
}
