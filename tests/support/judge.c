#include "support/judge.h"

static dance_verifier *verifier_for(const struct trial *trial)
{
	dance_config *const config = dance_config_new();

	dance_config_disable_dns(config);
	if (trial->allow != NULL)
		dance_config_allow(config, trial->allow);
	else
		dance_config_allow_any(config);
	dance_config_set_service(config, trial->service);
	dance_config_set_draft(config, trial->draft != 0 ? trial->draft : 10);
	dance_config_set_usages(config, trial->usage_bits != 0 ? trial->usage_bits : 0xf);
	dance_config_set_min_key_bits(config, trial->key_bits != 0 ? trial->key_bits : 1024);
	dance_config_set_optional(config, trial->optional);
	dance_config_set_unsignalled(config, trial->unsignalled);
	dance_config_set_server_eku(config, trial->server_eku);
	for (size_t i = 0; i < COUNT(trial->store) && trial->store[i] != NULL; i++)
		dance_config_add_ca_file(config, scratch_write("ca.der", trial->store[i]->der));
	return verifier_from(config);
}

const dance_result *judge(const struct trial *trial)
{
	static dance_result *result;
	dance_verifier *const verifier = verifier_for(trial);
	const char *const name = trial->no_extension   ? NULL
				 : trial->name != NULL ? trial->name
						       : NAME;
	dance_bytes chain[COUNT(trial->chain)];
	size_t count = 0, records = 0;

	for (; count < COUNT(trial->chain) && trial->chain[count] != NULL; count++)
		chain[count] =
			trial->raw_key ? trial->chain[count]->spki : trial->chain[count]->der;
	while (records < COUNT(trial->records) && trial->records[records].data != NULL)
		records++;
	dance_result_free(result);
	MUST(dance_verify_records(&result, verifier, name, chain, count, trial->records, records,
				  300) == DANCE_OK);
	dance_verifier_free(verifier);
	return result;
}
