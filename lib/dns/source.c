#include "dns/source.h"

#include "base/cursor.h"

#include <stdlib.h>

struct source *source_new(const struct dns_settings *settings, struct events *events,
			  struct error_report *report)
{
	struct source *const source = calloc(1, sizeof(*source));

	if (source != NULL && dns_settings_copy(&source->settings, settings) &&
	    (source->failover = failover_new(&source->settings, events, report)) != NULL &&
	    (source->zone_keys = zone_keys_new(source->failover, &source->settings)) != NULL)
		return source;
	report_no_memory(report); /* an earlier error stands */
	source_free(source);
	return NULL;
}

static bool same(const struct buffer *a, const struct buffer *b)
{
	return bytes_equal(buffer_bytes(a), buffer_bytes(b));
}

bool source_trusts_alike(const struct source *source, const struct dns_settings *settings)
{
	return same(&source->settings.anchors, &settings->anchors) &&
	       same(&source->settings.zones, &settings->zones);
}

bool source_asks_alike(const struct source *source, const struct dns_settings *settings)
{
	return same(&source->settings.forwarders, &settings->forwarders) &&
	       same(&source->settings.primaries, &settings->primaries);
}

void source_free(struct source *source)
{
	if (source == NULL)
		return;
	failover_free(source->failover);
	zone_keys_free(source->zone_keys);
	dns_settings_free(&source->settings);
	free(source);
}
