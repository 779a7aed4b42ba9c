#include "verify.h"

#include "bounds.h"
#include "clock.h"
#include "cursor.h"
#include "identity.h"
#include "verifier.h"

#include <stdlib.h>

static bool refuse_for_memory(dance_result *result)
{
	return result_refuse(result, DANCE_INTERNAL_ERROR, "out of memory");
}

/* Everything that can be judged without DNS. No query is sent for a client who fails here. */
static bool begin(dance_result *result, const struct client *client, struct cert *leaf)
{
	result_reset(result);
	if (client->count == 0)
		return result_refuse(result, DANCE_NO_CERTIFICATE,
				     "the client sent no certificate");
	if (client->count > MAX_CHAIN)
		return result_refuse(result, DANCE_OVER_LIMIT,
				     "the chain has more than 64 certificates");
	if (!cert_parse_either(leaf, client->chain[0]) || (leaf->raw_key && client->count > 1))
		return result_refuse(result, DANCE_BAD_CERTIFICATE,
				     "the client's certificate or key is malformed");
	return identity_establish(result, client->id, leaf) &&
	       ((result->client = client_copy(client)) != NULL || refuse_for_memory(result));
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
	if (answer->reason != DANCE_AUTHENTICATED)
		return result_refuse(result, answer->reason, answer_sentence(answer));
	for (rest = answer_records(answer); cursor_vector(&rest, 2, &rdata);)
		count++;
	if (count > MAX_RECORDS)
		return result_refuse(result, DANCE_OVER_LIMIT,
				     "the name has more than 256 TLSA records");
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
		clock_steady() + (int64_t)match->memo.validity.until * 1000 - clock_wall();

	return path < answer->expires ? path : answer->expires;
}

/* draft section 8, steps 6 and 7. `match` has the client's part filled in. */
static bool judge(dance_result *result, struct match *match, struct answer *answer)
{
	if (!take_records(result, answer))
		return false;
	match->policy = result->policy;
	match->name_in_leaf = result->name_in_leaf;
	match->records = result->records;
	match->record_count = result->record_count;
	match_run(match);
	if (match->reason == DANCE_NAME_MISMATCH)
		return result_abort(result, match->reason, result_name_alert(result), match->note);
	if (match->reason != DANCE_AUTHENTICATED)
		return result_refuse(result, match->reason, match->note);
	result_authenticate(result, match->record, earliest_expiry(match, answer));
	return true;
}

static void judge_from_dns(dance_result *result, struct match *match, struct answer *answer)
{
	dance_verifier *const verifier = result->verifier;

	if (judge(result, match, answer) &&
	    cache_vouch(&verifier->cache, answer, match->memo_is_new ? &match->memo : NULL))
		lookups_ask(verifier->lookups, result->claim, TLSA_TYPE, &answer->entry.key, NULL);
}

static void finish_pending(dance_result *result, struct answer *answer)
{
	const struct client *const client = result->client;
	struct cert leaf;
	struct match match = {
		.leaf = &leaf, .presented = client->chain, .presented_count = client->count};

	cert_parse_either(&leaf, client->chain[0]);
	judge_from_dns(result, &match, answer);
}

void verify_by_lookup(dance_result *result, const struct client *client,
		      const struct notify *notify)
{
	struct cert leaf;
	struct match match = {
		.leaf = &leaf, .presented = client->chain, .presented_count = client->count};
	struct answer *answer;
	struct key key;

	if (!begin(result, client, &leaf))
		return;
	if (result->verifier->lookups == NULL)
		result_refuse(result, DANCE_DNS_FAILED, "DNS is disabled in this verifier");
	else if (!key_make(&key, result->claim))
		result_refuse(result, DANCE_INTERNAL_ERROR, "GnuTLS can't hash the name");
	else if ((answer = cache_get(&result->verifier->cache, &key, &match.memo)) != NULL)
		judge_from_dns(result, &match, answer);
	else if (notify->loop == NULL)
		judge_from_dns(result, &match, pending_block(result, &key));
	else if (!pending_start(result, &key, notify, finish_pending))
		refuse_for_memory(result);
}

static void verify_without_query(dance_result *result, const struct client *client,
				 struct answer *answer, bool prefer_cache)
{
	struct cert leaf;
	struct match match = {
		.leaf = &leaf, .presented = client->chain, .presented_count = client->count};
	struct answer *cached = NULL;
	struct key key;

	if (!begin(result, client, &leaf)) {
		answer_release(answer);
		return;
	}
	if (prefer_cache && key_make(&key, result->claim))
		cached = cache_get(&result->verifier->cache, &key, &match.memo);
	if (cached != NULL)
		answer_release(answer);
	judge(result, &match, cached != NULL ? cached : answer);
}

void verify_by_answer(dance_result *result, const struct client *client, struct answer *answer)
{
	verify_without_query(result, client, answer, false);
}

void verify_by_memory(dance_result *result, const struct client *client, struct answer *fallback)
{
	verify_without_query(result, client, fallback, true);
}
