#include "zone/primary.h"

#include "cli/log.h"
#include "cli/secret.h"

#include <errno.h>
#include <string.h>

const struct flag primary_flags[] = {
	{"primary", "ADDR[:PORT]", "the zone's primary DNS server"},
	{"tsig", "FILE", "its key, as tsig-keygen or keymgr writes it"},
	{0},
};

static bool read_address(struct primary *primary, const char *typed)
{
	const char *const colon = strrchr(typed, ':');
	const bool is_bare_ipv6 = typed[0] != '[' && colon != strchr(typed, ':');
	const bool has_port = colon != NULL && !is_bare_ipv6 && strchr(colon, ']') == NULL;
	char whole[300];
	struct address address;

	snprintf(whole, sizeof(whole), has_port ? "%s" : is_bare_ipv6 ? "[%s]:53" : "%s:53", typed);
	if (!address_read(&address, whole))
		return false;
	primary->endpoint = address.endpoints[0];
	endpoint_format(primary->shown, &primary->endpoint);
	return true;
}

bool primary_read_key(struct tsig_key *key, const struct args *args)
{
	const char *const path = args_value(args, "tsig");
	dance_bytes content;

	*key = (struct tsig_key){.name = ""};
	if (path == NULL)
		return true;
	/*
	 * What is not a file may be the key itself, as other tools take it, so it is not repeated.
	 */
	if (!secret_read_file(&content, path))
		return complain("--tsig takes a file, and never the key itself: %s",
				strerror(errno));

	const char *const flaw = tsig_key_parse(key, content);

	secret_free(content);
	return flaw == NULL || complain("%s: this is not a TSIG key: %s", path, flaw);
}

bool primary_read(struct primary *primary, const struct args *args)
{
	return args_require(args, "primary") &&
	       read_address(primary, args_value(args, "primary")) &&
	       primary_read_key(&primary->key, args);
}

bool zone_read_name(char zone[DANCE_NAME_SIZE], const char *typed)
{
	return dance_name_normalize(zone, typed) == DANCE_OK ||
	       complain("'%s' is not a zone's name", typed);
}

const char *zone_parent(const char *name)
{
	const char *const dot = strchr(name, '.');

	return dot == NULL ? NULL : dot + 1;
}

bool zone_contains(const char *zone, const char *name)
{
	while (name != NULL && strcmp(name, zone) != 0)
		name = zone_parent(name);
	return name != NULL;
}
