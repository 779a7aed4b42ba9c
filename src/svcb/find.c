#include "svcb/find.h"

#include "cli/log.h"
#include "cli/settings.h"

#include <string.h>

dance_verifier *find_prepare(char name[DANCE_NAME_SIZE], const char *typed, const struct args *args)
{
	if (typed == NULL || !settings_name(name, typed) ||
	    (name[0] == '\0' && !complain("the name to look up is empty")))
		return NULL;

	dance_config *const config = dance_config_new();

	dance_config_allow_empty(config);

	dance_verifier *const verifier =
		settings_apply_dns(config, args) ? settings_verifier(config) : NULL;

	dance_config_free(config);
	return verifier;
}

dance_svcb *find_records(dance_verifier *verifier, const char *name, dance_svcb_type *type)
{
	dance_svcb *svcb;

	dance_svcb_lookup(&svcb, verifier, name, *type);
	if (*type == DANCE_TYPE_SVCB && dance_svcb_status(svcb) == DANCE_SVCB_ABSENT) {
		dance_svcb_free(svcb);
		*type = DANCE_TYPE_HTTPS;
		dance_svcb_lookup(&svcb, verifier, name, *type);
	}
	return svcb;
}

bool find_targets(const dance_svcb *svcb, const dance_svcb_record *record, const char *host)
{
	char target[DANCE_NAME_SIZE], name[DANCE_NAME_SIZE];

	return dance_name_normalize(target, strcmp(record->target, ".") == 0
						    ? dance_svcb_owner(svcb)
						    : record->target) == DANCE_OK &&
	       dance_name_normalize(name, host) == DANCE_OK && strcmp(target, name) == 0;
}
