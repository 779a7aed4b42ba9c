#include "match.h"

#include "clock.h"

#include <gnutls/crypto.h>
#include <string.h>

static const char *why_inapplicable(const struct match *match, const dance_record *record)
{
	if (!(match->policy->rules.usage_bits & DANCE_USAGE_BIT(record->usage)))
		return "this server does not accept its usage";
	/* draft section 9 */
	if (match->leaf->raw_key &&
	    (record->usage != DANCE_DANE_EE || record->selector != SELECT_SPKI))
		return "a raw key matches only usage 3 with selector 1";
	if (record->usage <= DANCE_PKIX_EE && match->policy->ca_count == 0)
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
	match->reason = reason;
	match->note = note;
}

/* Only these leave hope for another record. */
static bool is_open(const struct match *match)
{
	return match->reason == DANCE_NO_MATCH || match->reason == DANCE_BAD_PATH;
}

/* RFC 7671 section 5.1: no name, date or issuer is checked. Returns whether other usages remain. */
static bool try_dane_ee(struct match *match)
{
	struct digests digests;
	bool others = false;

	memset(digests.made, 0, sizeof(digests.made));
	for (size_t i = 0; i < match->record_count && is_open(match); i++) {
		dance_record *const record = &match->records[i];

		if (record->outcome != DANCE_RECORD_UNTRIED)
			continue;
		if (record->usage != DANCE_DANE_EE)
			others = true;
		else if (!tlsa_matches(record, match->leaf, &digests))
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

/* What usages 0 to 2 ask of the leaf once its path is valid (RFC 7671 sections 5.2 to 5.4). */
static void check_leaf(struct match *match, dance_record *record)
{
	const struct cert *const leaf = match->leaf;

	if (!match->name_in_leaf)
		conclude(match, record, DANCE_NAME_MISMATCH,
			 "the name is not a dNSName of the certificate");
	else if (leaf->restricts_purpose && !leaf->for_clients &&
		 !(leaf->for_servers && match->policy->rules.server_eku))
		conclude(match, record, DANCE_WRONG_PURPOSE,
			 "the certificate's extended key usage lacks clientAuth");
	else if (record->usage == DANCE_PKIX_EE)
		conclude(match, record, DANCE_AUTHENTICATED,
			 "it names the leaf of a valid path to the CA store");
	else
		conclude(match, record, DANCE_AUTHENTICATED, "it names a CA on a valid path");
}

static bool digest_chain(const struct match *match, uint8_t digest[SHA256_SIZE])
{
	gnutls_hash_hd_t hash;
	bool done = true;

	if (gnutls_hash_init(&hash, GNUTLS_DIG_SHA256) < 0)
		return false;
	for (size_t i = 0; i < match->presented_count; i++) {
		const dance_bytes *const der = &match->presented[i];

		done &= gnutls_hash(hash, &der->size, sizeof(der->size)) == 0 &&
			gnutls_hash(hash, der->data, der->size) == 0;
	}
	gnutls_hash_deinit(hash, digest);
	return done;
}

static bool memo_holds(const struct match *match, const uint8_t digest[SHA256_SIZE])
{
	const struct memo *const memo = &match->memo;
	const time_t now = (time_t)(clock_wall() / 1000);

	return memo->policy_serial == match->policy->serial && now >= memo->validity.from &&
	       now <= memo->validity.until && memcmp(memo->chain_digest, digest, SHA256_SIZE) == 0;
}

static void try_path(struct match *match, struct chain *chain, size_t index)
{
	const struct path_verdict verdict = chain_search(chain, &match->records[index]);

	if (verdict.reason != DANCE_AUTHENTICATED) {
		conclude(match, &match->records[index], verdict.reason, verdict.note);
		return;
	}
	match->memo.policy_serial = match->policy->serial;
	match->memo.record_index = index;
	match->memo.validity = verdict.validity;
	match->memo_is_new = true;
	check_leaf(match, &match->records[index]);
}

static void try_paths(struct match *match)
{
	uint8_t digest[SHA256_SIZE];
	struct chain *chain = NULL;

	if (digest_chain(match, digest)) {
		if (memo_holds(match, digest)) {
			check_leaf(match, &match->records[match->memo.record_index]);
			return;
		}
		memcpy(match->memo.chain_digest, digest, sizeof(digest));
		chain = chain_new(match->leaf, match->presented + 1, match->presented_count - 1,
				  match->records, match->record_count, match->policy);
	}
	if (chain == NULL) {
		match->reason = DANCE_INTERNAL_ERROR;
		match->note = "out of memory";
		return;
	}
	for (int usage = DANCE_DANE_TA; usage >= DANCE_PKIX_TA; usage--)
		for (size_t i = 0; i < match->record_count && is_open(match); i++)
			if (match->records[i].usage == usage &&
			    match->records[i].outcome == DANCE_RECORD_UNTRIED)
				try_path(match, chain, i);
	chain_free(chain);
}

void match_run(struct match *match)
{
	if (!select_records(match)) {
		match->reason = DANCE_NO_USABLE_RECORD;
		match->note = "none of the name's TLSA records is usable";
		return;
	}
	match->reason = DANCE_NO_MATCH;
	match->note = "no TLSA record matches what the client presented";
	if (try_dane_ee(match))
		try_paths(match);
}
