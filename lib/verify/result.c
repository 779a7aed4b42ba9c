#include "verify/result.h"

#include "base/clock.h"
#include "verify/pending.h"
#include "verify/verifier.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOT_YET "the client has not been verified, or has not finished its handshake"
#define NO_MEMORY "there was no memory to say why"

static void release_parts(dance_result *result)
{
	pending_cancel(result->pending);
	policy_release(result->policy);
	answer_release(result->answer);
	free(result->records);
	free(result->notes);
	client_release(result->client);
}

static void begin_afresh(dance_result *result, dance_verifier *verifier, struct proof proof)
{
	memset(result, 0, offsetof(dance_result, refusal));
	result->claim[0] = result->name[0] = '\0';
	result->proof = proof;
	result->verifier = verifier;
	result->policy = verifier_policy(verifier);
}

void result_init(dance_result *result, dance_verifier *verifier, struct proof proof)
{
	result->refusal = NULL;
	begin_afresh(result, verifier_hold(verifier), proof);
}

void result_destroy(dance_result *result)
{
	release_parts(result);
	free(result->refusal);
	verifier_release(result->verifier);
}

void result_reset(dance_result *result)
{
	release_parts(result);
	begin_afresh(result, result->verifier, result->proof);
}

void dance_result_free(dance_result *result)
{
	if (result != NULL)
		result_destroy(result);
	free(result);
}

static bool make_refusal_text(dance_result *result)
{
	if (result->refusal == NULL && (result->refusal = malloc(sizeof(*result->refusal))) != NULL)
		stpcpy(result->refusal->message, NO_MEMORY);
	return result->refusal != NULL;
}

void result_set_malformed_claim(dance_result *result, dance_bytes claim)
{
	result->claim[0] = '\0';
	if ((result->claim_is_malformed = make_refusal_text(result)))
		name_escape(result->refusal->malformed_claim, claim);
}

bool result_abort(dance_result *result, dance_reason reason, enum alert alert, const char *message)
{
	result->reason = reason;
	result->alert = alert;
	if (make_refusal_text(result) && message != result->refusal->message)
		snprintf(result->refusal->message, MESSAGE_SIZE, "%s", message);
	return false;
}

/* draft section 8, steps 5 and 6 */
bool result_refuse(dance_result *result, dance_reason reason, const char *message)
{
	return result_abort(result, reason,
			    result->policy->rules.optional ? ALERT_NONE : ALERT_HANDSHAKE_FAILURE,
			    message);
}

const char *result_refusal_message(const dance_result *result)
{
	return result->refusal != NULL ? result->refusal->message : NO_MEMORY;
}

enum alert result_name_alert(const dance_result *result)
{
	return result->policy->rules.draft == 10 ? ALERT_BAD_CERTIFICATE : ALERT_HANDSHAKE_FAILURE;
}

/* Enough of the data to find the record in a zone. Every handshake comes here, so no printf. */
static void describe_match(char *text, const dance_record *match)
{
	static const char hex[] = "0123456789abcdef";
	const uint8_t fields[] = {match->usage, match->selector, match->matching};

	text = stpcpy(text, "matched TLSA ");
	for (size_t i = 0; i < sizeof(fields); i++) {
		*text++ = hex[fields[i]];
		*text++ = ' ';
	}
	for (size_t i = 0; i < 8 && i < match->data.size; i++) {
		*text++ = hex[match->data.data[i] >> 4];
		*text++ = hex[match->data.data[i] & 0xf];
	}
	stpcpy(text, "...");
}

void result_authenticate(dance_result *result, const dance_record *match, int64_t expires)
{
	result->reason = DANCE_AUTHENTICATED;
	result->alert = ALERT_NONE;
	result->match = match;
	result->expires = expires;
	describe_match(result->match_message, match);
	if (result->proof.is_complete == NULL)
		stpcpy(result->name, result->claim);
}

dance_reason dance_result_reason(const dance_result *result)
{
	if (result == NULL)
		return DANCE_UNVERIFIED;

	const bool proved = result->proof.is_complete == NULL ||
			    result->proof.is_complete(result->proof.session);

	return result->reason == DANCE_AUTHENTICATED && !proved ? DANCE_UNVERIFIED : result->reason;
}

static bool is_authenticated(const dance_result *result)
{
	return dance_result_reason(result) == DANCE_AUTHENTICATED;
}

const char *dance_result_name(const dance_result *result)
{
	if (!is_authenticated(result))
		return NULL;
	/* Nothing tells us when a handshake finishes, so a session's name is copied on request. */
	if (result->name[0] == '\0')
		stpcpy((char *)result->name, result->claim);
	return result->name;
}

const char *dance_result_untrusted_claim(const dance_result *result)
{
	if (result == NULL)
		return NULL;

	const char *const claim =
		result->claim_is_malformed ? result->refusal->malformed_claim : result->claim;

	return claim[0] == '\0' ? NULL : claim;
}

const char *dance_result_message(const dance_result *result)
{
	if (dance_result_reason(result) == DANCE_UNVERIFIED)
		return NOT_YET;
	if (result->reason == DANCE_PENDING)
		return "the lookup has not finished";
	return result->reason == DANCE_AUTHENTICATED ? result->match_message
						     : result_refusal_message(result);
}

bool dance_result_is_temporary(const dance_result *result)
{
	const dance_reason reason = dance_result_reason(result);

	return reason == DANCE_DNS_BOGUS || reason == DANCE_DNS_FAILED ||
	       reason == DANCE_DNS_TIMEOUT || reason == DANCE_INTERNAL_ERROR;
}

int dance_result_alert(const dance_result *result)
{
	if (result == NULL)
		return ALERT_HANDSHAKE_FAILURE;
	if (dance_result_reason(result) == DANCE_UNVERIFIED || result->reason == DANCE_PENDING)
		return result->policy->rules.optional ? ALERT_NONE : ALERT_HANDSHAKE_FAILURE;
	return (int)result->alert;
}

time_t dance_result_expires(const dance_result *result)
{
	return is_authenticated(result)
		       ? (time_t)((clock_wall() + result->expires - clock_steady()) / 1000)
		       : 0;
}

uint64_t dance_result_lookup_microseconds(const dance_result *result)
{
	return result == NULL ? 0 : result->lookup_microseconds;
}

const dance_record *dance_result_match(const dance_result *result)
{
	return is_authenticated(result) ? result->match : NULL;
}

const dance_record *dance_result_record(const dance_result *result, size_t index)
{
	return result != NULL && index < result->record_count ? &result->records[index] : NULL;
}
