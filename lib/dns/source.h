/* Where answers come from: all that is made from the DNS settings, and that a reload replaces. */
#ifndef DNS_SOURCE_H
#define DNS_SOURCE_H

#include "dns/zone_keys.h"

struct source {
	struct dns_settings settings;
	struct failover *failover;
	struct zone_keys *zone_keys;
};

/* Copies the settings. */
struct source *source_new(const struct dns_settings *settings, struct events *events,
			  struct error_report *report);
/* Whether the settings have the same anchors and zone files, and the same servers to ask. */
bool source_trusts_alike(const struct source *source, const struct dns_settings *settings);
bool source_asks_alike(const struct source *source, const struct dns_settings *settings);
/* Fails every pending query. */
void source_free(struct source *source);

#endif
