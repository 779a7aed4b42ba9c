#include "verify/configuration.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/anchors.h"
#include "input/forwarders.h"
#include "input/pem.h"
#include "input/text.h"
#include "input/zone_file.h"
#include "verify/warnings.h"

#include <stdlib.h>

enum {
	ALL_USAGES = 0xf,
	MIN_KEY_BITS = 1024,
	MAX_KEY_BITS = 15360,
	DEFAULT_TIMEOUT_MS = 5000,
	MAX_TIMEOUT_MS = 3600 * 1000,
	DEFAULT_LOOKUPS = 512,
	MIN_LOOKUPS = 16,
	MAX_LOOKUPS = 16384,
	DEFAULT_CACHE_SIZE = 256 << 20
};

dance_config *dance_config_new(void)
{
	dance_config *const config = calloc(1, sizeof(*config));

	if (config != NULL) {
		config->rules = (struct rules){
			.draft = 10,
			.matching = {.usage_bits = ALL_USAGES, .least_strength = MIN_KEY_BITS}};
		config->dns = (struct dns_settings){.timeout_ms = DEFAULT_TIMEOUT_MS,
						    .max_lookups = DEFAULT_LOOKUPS,
						    .cache_size = DEFAULT_CACHE_SIZE};
	}
	return config;
}

void dance_config_free(dance_config *config)
{
	if (config == NULL)
		return;
	buffer_free(&config->patterns);
	buffer_free(&config->denied);
	buffer_free(&config->warnings);
	buffer_free(&config->ca_der);
	dns_settings_free(&config->dns);
	free(config);
}

const char *dance_config_error(const dance_config *config)
{
	if (config == NULL)
		return dance_strerror(DANCE_E_MEMORY);
	return config->report.error == DANCE_OK ? NULL : config->report.message;
}

const char *dance_config_warning(const dance_config *config, size_t index)
{
	const char *warning = config == NULL ? NULL : buffer_next_string(&config->warnings, NULL);

	while (warning != NULL && index-- > 0)
		warning = buffer_next_string(&config->warnings, warning);
	return warning;
}

/* A NULL configuration is what dance_config_new gives without memory. */
static dance_error status(dance_config *config)
{
	if (config == NULL)
		return DANCE_E_MEMORY;
	if (config->patterns.failed || config->denied.failed || config->ca_der.failed ||
	    dns_settings_lack_memory(&config->dns))
		report_no_memory(&config->report);
	return config->report.error;
}

static bool require(dance_config *config, bool holds, const char *rule)
{
	return config != NULL &&
	       (holds || report_error(&config->report, DANCE_E_INVALID, "%s", rule));
}

static void add_pattern(dance_config *config, struct buffer *list, const char *pattern)
{
	if (require(config, pattern != NULL, "an allow-list pattern is NULL") &&
	    !allow_parse(list, pattern))
		report_error(&config->report, DANCE_E_INVALID,
			     "'%.255s' is neither NAME nor .DOMAIN, made of " NAME_RULE, pattern);
}

dance_error dance_config_allow(dance_config *config, const char *pattern)
{
	if (config != NULL)
		add_pattern(config, &config->patterns, pattern);
	return status(config);
}

dance_error dance_config_deny(dance_config *config, const char *pattern)
{
	if (config != NULL)
		add_pattern(config, &config->denied, pattern);
	return status(config);
}

dance_error dance_config_allow_file(dance_config *config, const char *path)
{
	struct buffer text = {0};

	if (require(config, path != NULL, "an allow-list's path is NULL") &&
	    text_read(&text, path, &config->report))
		allow_parse_lines(&config->patterns, &config->denied, buffer_bytes(&text), path,
				  &config->report);
	buffer_free(&text);
	return status(config);
}

dance_error dance_config_allow_any(dance_config *config)
{
	if (config != NULL)
		config->rules.allow_any = true;
	return status(config);
}

dance_error dance_config_allow_empty(dance_config *config)
{
	if (config != NULL)
		config->may_allow_nobody = true;
	return status(config);
}

dance_error dance_config_set_optional(dance_config *config, bool optional)
{
	if (config != NULL)
		config->rules.optional = optional;
	return status(config);
}

dance_error dance_config_set_draft(dance_config *config, unsigned revision)
{
	if (require(config, revision == 10 || revision == 13,
		    "the draft revision must be 10 or 13"))
		config->rules.draft = revision;
	return status(config);
}

dance_error dance_config_set_unsignalled(dance_config *config, bool accept)
{
	if (config != NULL)
		config->rules.unsignalled = accept;
	return status(config);
}

dance_error dance_config_set_service(dance_config *config, const char *label)
{
	if (config != NULL)
		config->rules.service_count = 0;
	return label == NULL ? status(config) : dance_config_add_service(config, label);
}

dance_error dance_config_add_service(dance_config *config, const char *label)
{
	if (!require(config,
		     config != NULL && label != NULL && config->rules.service_count < MAX_SERVICES,
		     "a service has from one to four labels"))
		return status(config);
	if (dance_name_normalize(config->rules.services[config->rules.service_count], label) ==
	    DANCE_OK)
		config->rules.service_count++;
	else
		report_error(&config->report, DANCE_E_INVALID,
			     "'%.255s' is not a service label, such as _smtp-client", label);
	return status(config);
}

dance_error dance_config_set_usages(dance_config *config, unsigned usage_bits)
{
	if (require(config, usage_bits != 0 && usage_bits <= ALL_USAGES,
		    "the usages must be some of 0, 1, 2 and 3"))
		config->rules.matching.usage_bits = usage_bits;
	return status(config);
}

/* Numbers, or the names of RFC 7218. */
static unsigned usage_bit(const char *word, size_t length)
{
	static const char *const names[] = {"PKIX-TA", "PKIX-EE", "DANE-TA", "DANE-EE"};

	for (unsigned usage = 0; usage <= DANCE_DANE_EE; usage++)
		if ((length == 1 && word[0] == (char)('0' + usage)) ||
		    (length == strlen(names[usage]) &&
		     strncasecmp(word, names[usage], length) == 0))
			return DANCE_USAGE_BIT(usage);
	return 0;
}

dance_error dance_config_set_usage_list(dance_config *config, const char *list)
{
	unsigned bits = 0;

	while (list != NULL && *(list += strspn(list, ", ")) != '\0') {
		const size_t length = strcspn(list, ", ");

		if (usage_bit(list, length) == 0)
			return dance_config_set_usages(config, 0);
		bits |= usage_bit(list, length);
		list += length;
	}
	return dance_config_set_usages(config, bits);
}

dance_error dance_config_set_server_eku(dance_config *config, bool accept)
{
	if (config != NULL)
		config->rules.matching.server_eku = accept;
	return status(config);
}

dance_error dance_config_set_min_key_bits(dance_config *config, unsigned rsa_bits)
{
	if (require(config, rsa_bits >= MIN_KEY_BITS && rsa_bits <= MAX_KEY_BITS,
		    "the least key size must be from 1024 to 15360 bits of RSA"))
		config->rules.matching.least_strength = rsa_bits;
	return status(config);
}

dance_error dance_config_add_ca_file(dance_config *config, const char *path)
{
	if (require(config, path != NULL, "a CA file's path is NULL"))
		pem_read_store(&config->ca_der, path, &config->report);
	return status(config);
}

dance_error dance_config_add_resolver(dance_config *config, const char *address)
{
	if (require(config, address != NULL, "a resolver's address is NULL") &&
	    !forwarders_add(&config->dns.forwarders, address))
		report_error(&config->report, DANCE_E_INVALID,
			     "the resolver '%.255s' is not IPV4[:PORT], IPV6 or [IPV6]:PORT",
			     address);
	return status(config);
}

dance_error dance_config_add_primary(dance_config *config, const char *zone, const char *address)
{
	char name[DANCE_NAME_SIZE];

	if (!require(config, address != NULL && dance_name_normalize(name, zone) == DANCE_OK,
		     "a primary needs a zone's name and an address"))
		return status(config);
	buffer_add_string(&config->dns.primaries, name);
	if (!forwarders_add(&config->dns.primaries, address))
		report_error(&config->report, DANCE_E_INVALID,
			     "the primary '%.255s' is not IPV4[:PORT], IPV6 or [IPV6]:PORT",
			     address);
	return status(config);
}

dance_error dance_config_add_trust_anchor(dance_config *config, const char *path)
{
	if (require(config, path != NULL, "a trust anchor's path is NULL"))
		anchors_read(&config->dns.anchors, path, &config->report);
	return status(config);
}

dance_error dance_config_add_zone_file(dance_config *config, const char *path)
{
	if (require(config, path != NULL, "a zone file's path is NULL"))
		zone_file_read(&config->dns.zones, path, &config->report);
	return status(config);
}

dance_error dance_config_set_dns_timeout(dance_config *config, unsigned milliseconds)
{
	if (require(config, milliseconds > 0 && milliseconds <= MAX_TIMEOUT_MS,
		    "the DNS timeout must be from a millisecond to an hour"))
		config->dns.timeout_ms = milliseconds;
	return status(config);
}

dance_error dance_config_set_max_lookups(dance_config *config, unsigned in_flight)
{
	if (require(config, in_flight >= MIN_LOOKUPS && in_flight <= MAX_LOOKUPS,
		    "the cap on lookups must be from 16 to 16384"))
		config->dns.max_lookups = in_flight;
	return status(config);
}

dance_error dance_config_set_cache_size(dance_config *config, size_t bytes)
{
	if (config != NULL)
		config->dns.cache_size = bytes;
	return status(config);
}

dance_error dance_config_disable_dns(dance_config *config)
{
	if (config != NULL)
		config->dns.disabled = true;
	return status(config);
}

struct policy *config_policy(dance_config *config)
{
	const struct rules *const rules = &config->rules;

	require(config, rules->allow_any || config->patterns.size > 0 || config->may_allow_nobody,
		"the allow-list is empty: anyone with a signed zone can pass DANE, so list names "
		"or allow any");
	require(config, !rules->unsignalled || rules->draft == 10,
		"revision 13 of the draft has no unsignalled clients");
	require(config,
		rules->matching.usage_bits >= DANCE_USAGE_BIT(DANCE_DANE_TA) ||
			config->ca_der.size > 0,
		"usages 0 and 1 need a CA file");
	if (status(config) != DANCE_OK)
		return NULL;

	struct policy *const policy =
		policy_new(rules, &config->patterns, &config->denied, &config->ca_der);

	if (policy == NULL)
		report_no_memory(&config->report);
	return policy;
}

/* With no packet sent, validation can start only at a zone that is in the files. */
static bool anchors_some_zone(const struct dns_settings *dns)
{
	for (const char *path = NULL; (path = zone_file_next(&dns->zones, path)) != NULL;)
		if (dns_settings_has_anchor(dns, buffer_next_string(&dns->zones, path)))
			return true;
	return false;
}

/* Defaults go into a copy, or a private anchor added later would stand beside the root's. */
bool config_dns(dance_config *config, struct dns_settings *dns)
{
	const struct dns_settings *const given = &config->dns;

	dns_settings_copy(dns, given);
	require(config, given->zones.size == 0 || given->primaries.size == 0,
		"a zone file and a primary can't be used together");
	require(config, given->zones.size == 0 || given->forwarders.size == 0,
		"a zone file and a resolver can't be used together");
	if (given->anchors.size == 0)
		anchors_read_default(&dns->anchors, ROOT_KEY_FILE, &config->report);
	if (given->zones.size == 0 && given->forwarders.size == 0)
		forwarders_read(&dns->forwarders, "/etc/resolv.conf", &config->report);
	if (dns_settings_lack_memory(dns))
		report_no_memory(&config->report);
	require(config, dns->zones.size == 0 || anchors_some_zone(dns),
		"no trust anchor is for the zone file's zone: give its DS or DNSKEY record as one");
	buffer_free(&config->warnings);
	if (status(config) == DANCE_OK)
		warnings_list(&config->warnings, &config->patterns, &config->denied, dns);
	return status(config) == DANCE_OK;
}
