#include "verify/warnings.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/zone.h"
#include "input/zone_file.h"
#include "match/tlsa.h"

enum {
	ENOUGH_TEXT = 2048,
	MOST_SOUGHT_IN_ZONES = 8 /* each costs a pass over the files */
};

/* The root proves that these don't exist, so only an anchor of their own can cover them. */
static bool is_private(const char *name)
{
	static const char *const domains[] = {"test",  "invalid", "example",  "internal",
					      "local", "lan",     "home.arpa"};

	for (size_t i = 0; i < sizeof(domains) / sizeof(domains[0]); i++)
		if (name_is_within(name, domains[i]))
			return true;
	return false;
}

static bool is_covered(const struct dns_settings *dns, const char *pattern)
{
	const char *const name = pattern + (pattern[0] == '.');
	const char *const anchor = dns_settings_anchor_above(dns, name);
	char zone[DANCE_NAME_SIZE];

	for (size_t i = 0; name != pattern && dns_settings_anchor_zone(dns, i, zone); i++)
		if (name_is_within(zone, name))
			return true;
	return anchor != NULL && (anchor[0] != '\0' || !is_private(name));
}

static bool has_records_only_below(const struct buffer *zones, const char *name)
{
	struct error_report ignored = {0};
	struct zone zone;
	bool below = false;

	for (const char *path = NULL; (path = zone_file_next(zones, path)) != NULL;) {
		const char *const text = buffer_next_string(zones, buffer_next_string(zones, path));

		for (zone_open(&zone, bytes_of(text), 0, path, &ignored); zone_next(&zone);) {
			if (zone.type == TLSA_TYPE && strcmp(zone.owner.name, name) == 0)
				return false;
			below |= zone.type == TLSA_TYPE && name_is_within(zone.owner.name, name);
		}
	}
	return below;
}

static bool looks_like_domain(const struct dns_settings *dns, const char *name, size_t position)
{
	return strncmp(name, "_device.", strlen("_device.")) == 0 ||
	       strchr(name, '.') == strrchr(name, '.') || dns_settings_has_anchor(dns, name) ||
	       (position < MOST_SOUGHT_IN_ZONES && has_records_only_below(&dns->zones, name));
}

static void warn_of_list(struct buffer *warnings, const struct buffer *patterns,
			 const struct dns_settings *dns, bool allows)
{
	size_t position = 0;

	for (const char *pattern = NULL; warnings->size < ENOUGH_TEXT &&
					 (pattern = buffer_next_string(patterns, pattern)) != NULL;
	     position++) {
		if (allows && !is_covered(dns, pattern))
			buffer_printf(warnings,
				      "no trust anchor covers %s, so its clients will be refused "
				      "as dns-unsigned",
				      pattern);
		else if (pattern[0] != '.' && looks_like_domain(dns, pattern, position))
			buffer_printf(warnings,
				      "%s %s only that one name; for the names below it, write "
				      ".%s with a leading dot",
				      pattern, allows ? "allows" : "denies", pattern);
		else
			continue;
		buffer_add_string(warnings, "");
	}
}

/* A slip in a denial lets clients in, so those come first. */
void warnings_list(struct buffer *warnings, const struct buffer *allowed,
		   const struct buffer *denied, const struct dns_settings *dns)
{
	warn_of_list(warnings, denied, dns, false);
	warn_of_list(warnings, allowed, dns, true);
}
