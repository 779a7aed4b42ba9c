#include "tls/collected.h"

#include "base/cursor.h"

#include <stdlib.h>

enum {
	KIND = 128,
	VERSION = 1,
	VERSION_WITHHELD = 2,
	MAX_SIZE = 16384
};

void collected_write(struct buffer *data, const struct collected *collected)
{
	const struct clientid *const id = &collected->id;

	buffer_add_number(data, 1, KIND);
	buffer_add_number(data, 1, collected->withheld ? VERSION_WITHHELD : VERSION);
	buffer_add_number(data, 1, id->present);
	buffer_add_vector(data, 1, id->present ? clientid_name(id) : (dance_bytes){0});
	for (size_t i = 1; i < collected->count; i++)
		buffer_add_vector(data, 2, collected->chain[i]);
	if (data->size > MAX_SIZE || data->failed)
		buffer_free(data);
}

bool collected_parse(struct collected *collected, dance_bytes data)
{
	uint8_t kind, version, signalled;
	dance_bytes name;

	if (!cursor_byte(&data, &kind) || kind != KIND || !cursor_byte(&data, &version) ||
	    (version != VERSION && version != VERSION_WITHHELD) ||
	    !cursor_byte(&data, &signalled) || !cursor_vector(&data, 1, &name))
		return false;
	collected->withheld = version == VERSION_WITHHELD;
	collected->id.present = false;
	if (signalled)
		clientid_set(&collected->id, name);
	for (; data.size > 0; collected->count++)
		if (collected->count > MAX_CHAIN ||
		    !cursor_vector(&data, 2, &collected->chain[collected->count]))
			return false;
	return true;
}

static bool check_state(dance_result *result, enum collected_state state)
{
	const struct rules *const rules = &result->policy->rules;

	if (state == COLLECTED_UNPROVED)
		return result_refuse(
			result, DANCE_NO_PROOF,
			"the handshake has not finished, or resumed a session that kept no claim");
	if (state == COLLECTED_BEFORE_TLS12)
		return result_refuse(result, DANCE_OLD_PROTOCOL,
				     "the protocol is older than TLS 1.2");
	return state == COLLECTED_IN_TLS13 || rules->unsignalled || rules->optional ||
	       result_refuse(result, DANCE_OLD_PROTOCOL, OLD_PROTOCOL_MESSAGE);
}

dance_error collected_verify(dance_result **result, dance_verifier *verifier,
			     const struct collected *collected, enum collected_state state,
			     dance_bytes signing_key, const struct ready_callback *on_ready)
{
	const struct clientid *const id = &collected->id;
	const struct client client = {.signalled = id->present,
				      .name = id->present ? clientid_name(id) : (dance_bytes){0},
				      .chain = collected->chain,
				      .count = collected->count,
				      .signing_key = signing_key};

	if ((*result = malloc(sizeof(**result))) == NULL)
		return DANCE_E_MEMORY;
	result_init(*result, verifier, (struct proof){0});
	if (check_state(*result, state))
		verify_by_lookup(*result, &client, on_ready);
	return DANCE_OK;
}
