/* Everything in a configuration that bears on lookups. */
#ifndef DNS_SETTINGS_H
#define DNS_SETTINGS_H

#include "base/buffer.h"

#include <string.h>
#include <strings.h>

struct dns_settings {
	bool disabled;
	unsigned timeout_ms, max_lookups;
	size_t cache_size;
	/* Strings. Files are read once, so that a context can be made again after chroot. */
	struct buffer forwarders; /* ADDRESS@PORT */
	struct buffer anchors;    /* one record each */
	struct buffer zones;      /* path, origin and text in turn */
};

/* `zone` has no trailing dot. */
static inline bool dns_settings_has_anchor(const struct dns_settings *settings, const char *zone)
{
	const size_t length = strlen(zone);

	for (const char *anchor = NULL;
	     (anchor = buffer_next_string(&settings->anchors, anchor)) != NULL;)
		if (strncasecmp(anchor, zone, length) == 0 &&
		    strncmp(anchor + length, ". ", 2) == 0)
			return true;
	return false;
}

static inline void dns_settings_free(struct dns_settings *settings)
{
	buffer_free(&settings->forwarders);
	buffer_free(&settings->anchors);
	buffer_free(&settings->zones);
}

#endif
