#include "dns/settings.h"

#include "dns/reply.h"

#include <gnutls/crypto.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool dns_settings_has_anchor(const struct dns_settings *settings, const char *zone)
{
	const size_t length = strlen(zone);

	for (const char *anchor = NULL;
	     (anchor = buffer_next_string(&settings->anchors, anchor)) != NULL;)
		if (strncasecmp(anchor, zone, length) == 0 &&
		    strncmp(anchor + length, ". ", 2) == 0)
			return true;
	return false;
}

const char *dns_settings_anchor_above(const struct dns_settings *settings, const char *name)
{
	while (name != NULL && !dns_settings_has_anchor(settings, name))
		name = reply_name_parent(name);
	return name;
}

bool dns_settings_anchor_zone(const struct dns_settings *settings, size_t index,
			      char zone[DANCE_NAME_SIZE])
{
	const char *previous = "";

	for (const char *anchor = NULL;
	     (anchor = buffer_next_string(&settings->anchors, anchor)) != NULL; previous = anchor) {
		const size_t length = strcspn(anchor, " ");

		if (strncmp(anchor, previous, length + 1) != 0 && index-- == 0)
			return snprintf(zone, DANCE_NAME_SIZE, "%.*s", (int)length - 1, anchor) >=
			       0;
	}
	return false;
}

bool dns_settings_has_primary_for(const struct dns_settings *settings, const char *name)
{
	const struct buffer *const primaries = &settings->primaries;

	for (const char *zone = NULL; (zone = buffer_next_string(primaries, zone)) != NULL;
	     zone = buffer_next_string(primaries, zone))
		for (const char *above = name; above != NULL; above = reply_name_parent(above))
			if (strcasecmp(above, zone) == 0)
				return true;
	return false;
}

void dns_settings_name_resolvers(const struct dns_settings *settings, struct buffer *text)
{
	const char *before = "the resolver ";

	if (settings->zones.size > 0)
		buffer_printf(text, "the zone files");
	for (const char *address = NULL;
	     (address = buffer_next_string(&settings->forwarders, address)) != NULL;
	     before = " or ") {
		const int length = (int)strcspn(address, "@");

		buffer_printf(text, strchr(address, ':') != NULL ? "%s[%.*s]:%s" : "%s%.*s:%s",
			      before, length, address, address + length + 1);
	}
}

bool dns_settings_copy(struct dns_settings *copy, const struct dns_settings *settings)
{
	*copy = (struct dns_settings){.timeout_ms = settings->timeout_ms,
				      .max_lookups = settings->max_lookups,
				      .cache_size = settings->cache_size};
	buffer_add(&copy->forwarders, settings->forwarders.data, settings->forwarders.size);
	buffer_add(&copy->primaries, settings->primaries.data, settings->primaries.size);
	buffer_add(&copy->anchors, settings->anchors.data, settings->anchors.size);
	buffer_add(&copy->zones, settings->zones.data, settings->zones.size);
	return !dns_settings_lack_memory(copy);
}

bool dns_settings_digest(const struct dns_settings *settings,
			 uint8_t digest[DNS_SETTINGS_DIGEST_SIZE])
{
	const size_t numbers[] = {settings->disabled, settings->timeout_ms, settings->max_lookups,
				  settings->cache_size};
	const struct buffer *const lists[] = {&settings->forwarders, &settings->primaries,
					      &settings->anchors, &settings->zones};
	gnutls_hash_hd_t hash;

	if (gnutls_hash_init(&hash, GNUTLS_DIG_SHA256) != 0)
		return false;

	bool done = gnutls_hash(hash, numbers, sizeof(numbers)) == 0;

	for (size_t i = 0; done && i < sizeof(lists) / sizeof(lists[0]); i++)
		done = gnutls_hash(hash, &lists[i]->size, sizeof(lists[i]->size)) == 0 &&
		       gnutls_hash(hash, lists[i]->data, lists[i]->size) == 0;
	gnutls_hash_deinit(hash, digest);
	return done;
}

bool dns_settings_lack_memory(const struct dns_settings *settings)
{
	return settings->forwarders.failed || settings->primaries.failed ||
	       settings->anchors.failed || settings->zones.failed;
}

void dns_settings_free(struct dns_settings *settings)
{
	buffer_free(&settings->forwarders);
	buffer_free(&settings->primaries);
	buffer_free(&settings->anchors);
	buffer_free(&settings->zones);
}
