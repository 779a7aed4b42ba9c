/* The public calls that verify a client without a TLS session. */
#include "base/clock.h"
#include "base/cursor.h"
#include "verify/loop.h"
#include "verify/verify.h"

#include <stdlib.h>

static dance_error make_result(dance_result **result, bool arguments_hold, dance_verifier *verifier)
{
	if (result == NULL)
		return DANCE_E_INVALID;
	*result = NULL;
	if (verifier == NULL || !arguments_hold)
		return DANCE_E_INVALID;
	if ((*result = malloc(sizeof(**result))) == NULL)
		return DANCE_E_MEMORY;
	result_init(*result, verifier, (struct proof){0});
	return DANCE_OK;
}

/* What is cut short here is still too long to be a name. */
static struct client client_of(const char *name, const dance_bytes *chain, size_t count)
{
	return (struct client){
		.signalled = name != NULL,
		.name = {(const uint8_t *)name, name != NULL ? strnlen(name, UINT8_MAX) : 0},
		.chain = chain,
		.count = count};
}

static dance_error look_up(dance_result **result, dance_verifier *verifier, const char *name,
			   const dance_bytes *chain, size_t count,
			   const struct ready_callback *on_ready)
{
	const struct client client = client_of(name, chain, count);
	const dance_error error = make_result(result, chain != NULL || count == 0, verifier);

	if (error == DANCE_OK)
		verify_by_lookup(*result, &client, on_ready);
	return error;
}

dance_error dance_verify(dance_result **result, dance_verifier *verifier, const char *name,
			 const dance_bytes *chain, size_t chain_count)
{
	return look_up(result, verifier, name, chain, chain_count, &(struct ready_callback){0});
}

dance_error dance_verify_start(dance_result **result, dance_verifier *verifier, dance_loop *loop,
			       const char *name, const dance_bytes *chain, size_t chain_count,
			       dance_ready_fn *ready, void *context)
{
	return look_up(result, loop != NULL && ready != NULL ? verifier : NULL, name, chain,
		       chain_count, &(struct ready_callback){loop, ready, context});
}

static struct answer *answer_from(const dance_bytes *records, size_t count, uint32_t ttl)
{
	const int64_t expires = clock_steady() + (int64_t)ttl * 1000;
	struct buffer framed = {0};

	if (count == 0)
		return answer_new_refusal(DANCE_DNS_ABSENT, expires,
					  "there is no TLSA record for the name");
	for (size_t i = 0; i < count; i++)
		buffer_add_vector(&framed, 2, records[i]);

	struct answer *const answer =
		framed.failed ? NULL : answer_new(buffer_bytes(&framed), expires);

	buffer_free(&framed);
	return answer;
}

dance_error dance_verify_records(dance_result **result, dance_verifier *verifier, const char *name,
				 const dance_bytes *chain, size_t chain_count,
				 const dance_bytes *records, size_t record_count, uint32_t ttl)
{
	bool arguments_hold =
		(chain != NULL || chain_count == 0) && (records != NULL || record_count == 0);
	const struct client client = client_of(name, chain, chain_count);

	for (size_t i = 0; arguments_hold && i < record_count; i++)
		arguments_hold = records[i].size <= UINT16_MAX;

	const dance_error error = make_result(result, arguments_hold, verifier);

	if (error == DANCE_OK)
		verify_by_answer(*result, &client, answer_from(records, record_count, ttl));
	return error;
}
