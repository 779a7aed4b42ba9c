#include "svcb/query.h"

#include "verify/pending.h"

bool query_at_once(struct question *question, struct answer **answer)
{
	dance_verifier *const verifier = question->verifier;

	if (verifier->dns->lookups == NULL)
		*answer = answer_new_refusal(DANCE_DNS_FAILED, 0, "this verifier has no resolver");
	else if (!name_hash_make_typed(&question->hash, question->name, question->type))
		*answer = answer_new_refusal(DANCE_INTERNAL_ERROR, 0, "the name can't be hashed");
	else if ((*answer = cache_get(&verifier->dns->cache, &question->hash, NULL)) == NULL)
		return false;
	return true;
}

struct answer *query_block(struct question *question)
{
	struct answer *answer;

	return query_at_once(question, &answer)
		       ? answer
		       : pending_wait(question->verifier->dns->lookups, question->name,
				      question->type, &question->hash);
}

dance_svcb_state query_outcome(const struct answer *answer, dance_bytes *records)
{
	const dance_reason reason = answer != NULL ? answer->reason : DANCE_INTERNAL_ERROR;

	*records = (dance_bytes){0};
	if (reason == DANCE_AUTHENTICATED)
		*records = answer_records(answer);
	else if (reason == DANCE_DNS_UNSIGNED)
		*records = answer_unsigned_records(answer);
	else if (reason != DANCE_DNS_ABSENT)
		return DANCE_SVCB_FAILED;
	return records->size > 0 ? DANCE_SVCB_FOUND : DANCE_SVCB_ABSENT;
}
