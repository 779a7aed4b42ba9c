#include "svcb/find.h"

#include "log.h"
#include "settings.h"

dance_verifier *find_prepare(char name[DANCE_NAME_SIZE], const char *typed, const struct args *args)
{
	if (typed == NULL || !settings_name(name, typed) ||
	    (name[0] == '\0' && !complain("the name to look up is empty")))
		return NULL;

	dance_config *const config = dance_config_new();

	/* A verifier needs an allow-list, though this one judges no client. */
	dance_config_allow(config, "nobody.invalid");

	dance_verifier *const verifier =
		settings_apply_dns(config, args) ? settings_verifier(config) : NULL;

	dance_config_free(config);
	return verifier;
}

dance_svcb *find_records(dance_verifier *verifier, const char *name, dance_svcb_type *type)
{
	dance_svcb *svcb;

	dance_svcb_lookup(&svcb, verifier, name, *type);
	if (*type == DANCE_TYPE_SVCB && dance_svcb_reason(svcb) == DANCE_DNS_ABSENT) {
		dance_svcb_free(svcb);
		*type = DANCE_TYPE_HTTPS;
		dance_svcb_lookup(&svcb, verifier, name, *type);
	}
	return svcb;
}

const dance_bytes *find_value(const dance_svcb_record *record, uint16_t key)
{
	const dance_svcb_param *param = record->params;

	for (size_t left = record->param_count; left > 0; left--, param++)
		if (param->key == key)
			return &param->value;
	return NULL;
}
