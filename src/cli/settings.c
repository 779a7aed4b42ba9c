#include "cli/settings.h"

#include "cli/log.h"

#include <string.h>

const struct flag dns_flags[] = {
	{"resolver", "ADDR[:PORT]",
	 "forward there and validate here; repeats, in order (default: resolv.conf)"},
	{"trust-anchor", "FILE", "DS or DNSKEY records (default: the system's root key)"},
	{"zone-file", "FILE", "answer from a signed zone file, and send no packet"},
	{"dns-timeout", "SECONDS", "the deadline of a lookup (default: 5)"},
	{0},
};

const struct flag rule_flags[] = {
	{"allow", "PATTERN", "allow NAME, or every name below .DOMAIN; repeats"},
	{"allow-file", "FILE", "allow the patterns of this file, one a line"},
	{"allow-any", NULL, "allow any name that passes DANE"},
	{"deny", "PATTERN", "refuse NAME, or every name below .DOMAIN, even if allowed; repeats"},
	{"optional", NULL, "let refused clients in as unauthenticated"},
	{"draft", "10|13", "the revision whose rules apply (default: 10)"},
	{"unsignalled", NULL, "look up clients with no extension by their one dNSName"},
	{"service", "LABEL",
	 "names must begin with this label, such as _smtp-client; or with one of a list"},
	{"usages", "LIST", "the TLSA usages to accept, such as 2,3 (default: all)"},
	{"accept-server-eku", NULL, "under usages 0 to 2, accept serverAuth for clientAuth"},
	{"min-key-bits", "N", "refuse keys weaker than RSA of N bits (default: 1024)"},
	{"ca-file", "FILE", "the CA store for usages 0 and 1 (default: none)"},
	{0},
};

typedef dance_error setter_fn(dance_config *config, const char *value);

static void set_each(dance_config *config, const struct args *args, const char *name,
		     setter_fn *set)
{
	size_t position = 0;

	for (const char *value; (value = args_next(args, name, &position)) != NULL;)
		set(config, value);
}

static bool check(const dance_config *config)
{
	return dance_config_error(config) == NULL || complain("%s", dance_config_error(config));
}

bool settings_apply_dns(dance_config *config, const struct args *args)
{
	unsigned timeout_ms = 0;

	if (!args_seconds(args, "dns-timeout", &timeout_ms))
		return false;
	if (args_has(args, "dns-timeout"))
		dance_config_set_dns_timeout(config, timeout_ms);
	set_each(config, args, "resolver", dance_config_add_resolver);
	set_each(config, args, "trust-anchor", dance_config_add_trust_anchor);
	set_each(config, args, "zone-file", dance_config_add_zone_file);
	return check(config);
}

static dance_error set_services(dance_config *config, const char *list)
{
	char label[2 * DANCE_NAME_SIZE];
	dance_error error = dance_config_set_service(config, NULL);

	for (bool more = true; more && error == DANCE_OK; list += strcspn(list, ",") + 1) {
		more = strchr(list, ',') != NULL;
		snprintf(label, sizeof(label), "%.*s", (int)strcspn(list, ","), list);
		error = dance_config_add_service(config, label);
	}
	return error;
}

static dance_error set_draft(dance_config *config, const char *revision)
{
	return dance_config_set_draft(config, strcmp(revision, "10") == 0   ? 10
					      : strcmp(revision, "13") == 0 ? 13
									    : 0);
}

bool settings_have_allow_list(const struct args *args)
{
	return args_has(args, "allow") || args_has(args, "allow-file") ||
	       args_has(args, "allow-any");
}

bool settings_apply_rules(dance_config *config, const struct args *args)
{
	unsigned key_bits = 0;

	if (!args_exclude(args, "allow", "allow-any") ||
	    !args_exclude(args, "allow-file", "allow-any") ||
	    !args_number(args, "min-key-bits", 0, INT32_MAX, &key_bits))
		return false;
	if (args_has(args, "min-key-bits"))
		dance_config_set_min_key_bits(config, key_bits);
	if (args_has(args, "allow-any"))
		dance_config_allow_any(config);
	set_each(config, args, "allow", dance_config_allow);
	set_each(config, args, "allow-file", dance_config_allow_file);
	set_each(config, args, "deny", dance_config_deny);
	set_each(config, args, "draft", set_draft);
	set_each(config, args, "service", set_services);
	set_each(config, args, "usages", dance_config_set_usage_list);
	set_each(config, args, "ca-file", dance_config_add_ca_file);
	dance_config_set_optional(config, args_has(args, "optional"));
	dance_config_set_unsignalled(config, args_has(args, "unsignalled"));
	dance_config_set_server_eku(config, args_has(args, "accept-server-eku"));
	return check(config);
}

dance_verifier *settings_verifier(dance_config *config)
{
	dance_verifier *verifier;

	dance_verifier_new(&verifier, config);
	check(config);
	return verifier;
}

void settings_show_warnings(const dance_config *config)
{
	for (size_t i = 0; dance_config_warning(config, i) != NULL; i++)
		notice("%s", dance_config_warning(config, i));
}

bool settings_name(char name[DANCE_NAME_SIZE], const char *typed)
{
	name[0] = '\0';
	return typed[0] == '\0' || dance_name_normalize(name, typed) == DANCE_OK ||
	       complain("'%s' is not a name: labels have 1 to 63 letters, digits, '-' or '_', and "
			"the whole at most 253 characters",
			typed);
}

const char *settings_path(const char *path)
{
	return strcmp(path, "-") == 0 ? "/dev/stdin" : path;
}
