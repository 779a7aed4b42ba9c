#include "verify/verify.h"

#include "base/bounds.h"
#include "base/clock.h"
#include "base/cursor.h"
#include "match/curves.h"
#include "match/match.h"
#include "verify/identity.h"
#include "verify/pending.h"
#include "verify/verifier.h"

#include <stdio.h>
#include <stdlib.h>

_Static_assert(sizeof(struct passed_check) == CACHE_ATTACHMENT_SIZE, "the cache keeps it whole");

static bool refuse_for_memory(dance_result *result)
{
	return result_refuse(result, DANCE_INTERNAL_ERROR, "out of memory");
}

static bool read_leaf(dance_result *result, const struct client *client, struct candidate *leaf)
{
	struct finding finding;

	*leaf = (struct candidate){.origin = FROM_CLIENT};
	if (client->count == 0)
		return result_refuse(result, DANCE_NO_CERTIFICATE,
				     "the client sent no certificate");
	if (client->count > MAX_CHAIN)
		return result_refuse(result, DANCE_OVER_LIMIT,
				     "the chain has more than " QUOTED(MAX_CHAIN) " certificates");
	if (client_chain_size(client) > MAX_CHAIN_KIB * 1024)
		return result_refuse(result, DANCE_OVER_LIMIT,
				     "the chain is larger than " QUOTED(MAX_CHAIN_KIB) " KiB");
	if (!cert_parse_either(&leaf->cert, client->chain[0]) ||
	    (leaf->cert.raw_key && client->count > 1))
		return result_refuse(result, DANCE_BAD_CERTIFICATE,
				     "the client's certificate or key is malformed");
	if (!candidate_screen(leaf, &finding))
		return result_refuse(result, finding.reason, finding.note);
	if (client->signing_key.data != NULL &&
	    !key_encodings_agree(leaf->cert.spki, client->signing_key))
		return result_refuse(
			result, DANCE_BAD_CERTIFICATE,
			"the client's certificate has a key that OpenSSL reads differently");
	return true;
}

/* GnuTLS is about to fail on such a key, and would not say why. */
static bool explain_curve(dance_result *result, dance_bytes der)
{
	struct cert cert;
	const char *const caveat = cert_parse_either(&cert, der) ? curve_caveat(cert.spki) : NULL;
	gnutls_pubkey_t key = caveat != NULL ? key_import(cert.spki) : NULL;
	char message[MESSAGE_SIZE];

	if (caveat == NULL || key != NULL) {
		gnutls_pubkey_deinit(key);
		return false;
	}
	snprintf(message, sizeof(message), "the client's key %s", caveat);
	return !result_abort(result, DANCE_BAD_CERTIFICATE, ALERT_HANDSHAKE_FAILURE, message);
}

void verify_screen(dance_result *result, const struct client *client)
{
	enum {
		HARMLESS_SIZE = 1024
	};
	struct candidate leaf;

	if (client->count == 0 || explain_curve(result, client->chain[0]) ||
	    client->chain[0].size <= HARMLESS_SIZE ||
	    (!result->policy->rules.optional && !read_leaf(result, client, &leaf)))
		return;
	/* Even a guest's signature is checked, and a long enough exponent would take minutes. */
	if (key_work_in_gnutls(client->chain[0]) > MAX_KEY_WORK)
		result_abort(result, DANCE_OVER_LIMIT, ALERT_HANDSHAKE_FAILURE,
			     "the client has a key whose size or exponent is too large");
}

/* Everything that can be judged without DNS. No query is sent for a client who fails here. */
static bool begin(dance_result *result, const struct client *client, struct candidate *leaf)
{
	result_reset(result);
	if (!read_leaf(result, client, leaf) || !identity_establish(result, client, &leaf->cert))
		return false;
	if ((result->client = client_copy(client)) == NULL)
		return refuse_for_memory(result);
	result->client->service = result->service;
	return true;
}

static bool take_records(dance_result *result, struct answer *answer)
{
	dance_bytes rest, rdata;
	size_t count = 0;

	result->answer = answer;
	if (result->verifier->freed)
		return result_refuse(result, DANCE_INTERNAL_ERROR, "the verifier has been freed");
	if (answer == NULL)
		return refuse_for_memory(result);
	if (answer->reason == DANCE_AUTHENTICATED &&
	    changes_distrust(&result->verifier->dns->cache.changes, answer))
		return result_refuse(result, DANCE_DNS_FAILED,
				     "the trust anchors changed during the handshake");
	if (answer->reason != DANCE_AUTHENTICATED)
		return result_refuse(result, answer->reason, answer_sentence(answer));
	for (rest = answer_records(answer); cursor_vector(&rest, 2, &rdata);)
		count++;
	if (count > MAX_RECORDS)
		return result_refuse(result, DANCE_OVER_LIMIT,
				     "the name has more than " QUOTED(MAX_RECORDS) " TLSA records");
	if ((result->records = malloc((count + 1) * sizeof(*result->records))) == NULL)
		return refuse_for_memory(result);
	for (rest = answer_records(answer); cursor_vector(&rest, 2, &rdata);)
		tlsa_parse(&result->records[result->record_count++], rdata);
	return true;
}

static int64_t earliest_expiry(const struct match *match, const struct answer *answer)
{
	if (match->record->usage == DANCE_DANE_EE)
		return answer->expires;

	const int64_t path =
		clock_steady() + (int64_t)match->passed.validity.until * 1000 - clock_wall();

	return path < answer->expires ? path : answer->expires;
}

/* draft section 8, steps 6 and 7. `match` has the leaf, and any check that the cache has kept. */
static bool judge(dance_result *result, struct match *match, struct answer *answer)
{
	if (!take_records(result, answer) || answer == NULL)
		return false;
	match->rules = &result->policy->rules.matching;
	match->presented = result->client->chain;
	match->presented_count = result->client->count;
	match->name = result->claim;
	match->name_in_leaf = result->name_in_leaf;
	match->records = result->records;
	match->record_count = result->record_count;
	match_run(match);
	result->notes = match->notes;
	if (match->verdict.reason == DANCE_NAME_MISMATCH)
		return result_abort(result, DANCE_NAME_MISMATCH, result_name_alert(result),
				    match->verdict.note);
	if (match->verdict.reason != DANCE_AUTHENTICATED)
		return result_refuse(result, match->verdict.reason, match->verdict.note);
	result_authenticate(result, match->record, earliest_expiry(match, answer));
	return true;
}

static void judge_from_dns(dance_result *result, struct match *match, struct answer *answer)
{
	dance_verifier *const verifier = result->verifier;

	if (judge(result, match, answer) &&
	    cache_note_pass(&verifier->dns->cache, answer,
			    match->passed_afresh ? &match->passed : NULL))
		lookups_ask(verifier->dns->lookups, result->claim, TLSA_TYPE, &answer->entry.hash,
			    NULL);
}

/* The rules may have changed while it waited. */
static void finish_lookup(dance_result *result, struct answer *answer)
{
	struct candidate leaf;
	struct match match = {.leaf = &leaf};

	result->lookup_microseconds =
		1 + (uint64_t)(clock_steady_microseconds() - result->lookup_started);
	read_leaf(result, result->client, &leaf);
	if (answer != NULL)
		cache_get_attachment(&result->verifier->dns->cache, answer, &match.passed);
	judge_from_dns(result, &match, answer);
	if (verify_is_outdated(result))
		verify_again(result);
}

static void try_other_services(dance_result *result, const struct ready_callback *on_ready);

static void on_answer(void *context, struct answer *answer)
{
	dance_result *const result = context;
	const struct ready_callback on_ready = result->on_ready;

	result->pending = NULL;
	finish_lookup(result, answer);
	try_other_services(result, &on_ready);
	if (result->reason != DANCE_PENDING)
		on_ready.ready(on_ready.context);
}

static void look_up(dance_result *result, const struct name_hash *hash,
		    const struct ready_callback *on_ready)
{
	struct lookups *const lookups = result->verifier->dns->lookups;

	result->lookup_started = clock_steady_microseconds();
	result->on_ready = *on_ready;
	if (on_ready->loop == NULL)
		finish_lookup(result, pending_wait(lookups, result->claim, TLSA_TYPE, hash));
	else if ((result->pending = pending_start(lookups, result->claim, TLSA_TYPE, hash,
						  on_ready->loop, on_answer, result)) != NULL)
		result->reason = DANCE_PENDING;
	else
		refuse_for_memory(result);
}

static struct answer *recall(const dance_result *result, const struct name_hash *hash,
			     struct match *match)
{
	struct cache *const cache = &result->verifier->dns->cache;
	struct answer *const answer = cache_get(cache, hash, &match->passed);

	if (answer == NULL || !changes_make_stale(&cache->changes, result->claim, answer))
		return answer;
	answer_release(answer);
	match->passed = (struct passed_check){0};
	return NULL;
}

static void verify_one_name(dance_result *result, const struct client *client,
			    const struct ready_callback *on_ready)
{
	struct candidate leaf;
	struct match match = {.leaf = &leaf};
	struct answer *answer;
	struct name_hash hash;

	if (!begin(result, client, &leaf))
		return;
	if (result->verifier->dns->lookups == NULL)
		result_refuse(result, DANCE_DNS_FAILED, "DNS is disabled in this verifier");
	else if (!name_hash_make(&hash, result->claim))
		result_refuse(result, DANCE_INTERNAL_ERROR, "GnuTLS can't hash the name");
	else if ((answer = recall(result, &hash, &match)) != NULL)
		judge_from_dns(result, &match, answer);
	else
		look_up(result, &hash, on_ready);
}

/*
 * A name from the certificate that has no record may have one under another spelling of the label.
 */
static void try_other_services(dance_result *result, const struct ready_callback *on_ready)
{
	unsigned service;

	while (result->reason == DANCE_DNS_ABSENT && identity_next_service(result, &service)) {
		struct client *const client = result->client;
		const unsigned before = result->service;
		struct client under_next = *client;

		result->client = NULL;
		under_next.service = service;
		verify_one_name(result, &under_next, on_ready);
		client_release(client);
		if (result->service <= before) /* the rules changed meanwhile */
			return;
	}
}

void verify_by_lookup(dance_result *result, const struct client *client,
		      const struct ready_callback *on_ready)
{
	verify_one_name(result, client, on_ready);
	try_other_services(result, on_ready);
}

void verify_by_answer(dance_result *result, const struct client *client, struct answer *answer)
{
	struct candidate leaf;

	if (answer != NULL)
		answer->epoch = result->verifier->dns->cache.changes.epoch;
	if (begin(result, client, &leaf))
		judge(result, &(struct match){.leaf = &leaf}, answer);
	else
		answer_release(answer);
}

/* The name must be the one that the record was found under, whatever the labels now are. */
static bool begin_as_before(dance_result *result, struct client client, dance_bytes claim,
			    struct candidate *leaf)
{
	for (; client.service < MAX_SERVICES && begin(result, &client, leaf); client.service++)
		if (claim.size == 0 || name_equals(result->claim, claim))
			return true;
	return false;
}

void verify_by_memory(dance_result *result, const struct client *client,
		      const struct remembered_record *remembered)
{
	struct cache *const cache = &result->verifier->dns->cache;
	struct candidate leaf;
	struct match match = {.leaf = &leaf};
	struct answer *answer;
	struct name_hash hash;

	if (!begin_as_before(result, *client, remembered->claim, &leaf) ||
	    !name_hash_make(&hash, result->claim))
		return;
	if ((answer = recall(result, &hash, &match)) != NULL) {
		if (judge(result, &match, answer) && match.passed_afresh)
			cache_note_pass(cache, answer, &match.passed);
		return;
	}

	/* A ticket does not keep the aliases that led to its record, so any change ends it. */
	const unsigned epoch = cache->changes.epoch;

	if (remembered->expires <= clock_steady() ||
	    (epoch != 0 && remembered->asked <= cache->changes.last_time) ||
	    last_seen_is_after(cache->last_seen, &hash, remembered->asked) ||
	    (answer = answer_new(remembered->framed, remembered->expires)) == NULL)
		return;
	answer->entry.hash = hash;
	answer->asked = remembered->asked;
	answer->epoch = epoch;
	judge(result, &match, answer);
}

static bool has_been_overtaken(const dance_result *result)
{
	struct policy *const policy = verifier_policy(result->verifier);
	struct answer *const newer =
		result->answer == NULL
			? NULL
			: cache_get_newer(&result->verifier->dns->cache, result->answer);
	const bool outdated =
		policy != result->policy || newer != NULL ||
		(result->reason == DANCE_AUTHENTICATED &&
		 changes_distrust(&result->verifier->dns->cache.changes, result->answer));

	policy_release(policy);
	answer_release(newer);
	return outdated;
}

/* A verdict that ends the handshake is final. */
bool verify_is_outdated(const dance_result *result)
{
	return result->reason != DANCE_UNVERIFIED && result->reason != DANCE_PENDING &&
	       result->alert == ALERT_NONE && has_been_overtaken(result);
}

bool dance_result_is_current(const dance_result *result)
{
	const dance_reason reason = dance_result_reason(result);

	if (reason == DANCE_UNVERIFIED || reason == DANCE_PENDING ||
	    reason == DANCE_INTERNAL_ERROR || result->verifier->freed || has_been_overtaken(result))
		return false;
	if (result->answer == NULL)
		return reason != DANCE_NO_PROOF;
	return clock_steady() < (reason == DANCE_AUTHENTICATED ? result->expires
							       : result->answer->expires) &&
	       !changes_make_stale(&result->verifier->dns->cache.changes, result->claim,
				   result->answer);
}

/* It was turned down before any lookup. All that can change is whether it may stay as a guest. */
static void refuse_again(dance_result *result)
{
	policy_release(result->policy);
	result->policy = verifier_policy(result->verifier);
	result_refuse(result, result->reason, result_refusal_message(result));
}

void verify_again(dance_result *result)
{
	if (result->answer == NULL) {
		refuse_again(result);
		return;
	}

	struct answer *const newer = cache_get_newer(&result->verifier->dns->cache, result->answer);
	struct answer *answer = newer != NULL ? newer : answer_hold(result->answer);
	struct client *const client = result->client;
	const uint64_t waited = result->lookup_microseconds;
	char looked_up[DANCE_NAME_SIZE];
	struct candidate leaf;

	stpcpy(looked_up, result->claim);
	result->client = NULL;
	if (begin(result, client, &leaf) &&
	    (strcmp(looked_up, result->claim) == 0 ||
	     result_refuse(result, DANCE_WRONG_SERVICE,
			   "the service label changed during the handshake"))) {
		judge(result, &(struct match){.leaf = &leaf}, answer);
		answer = NULL;
	}
	result->lookup_microseconds = waited;
	answer_release(answer);
	client_release(client);
}
