/* Everything in a configuration that bears on lookups. */
#ifndef DNS_SETTINGS_H
#define DNS_SETTINGS_H

#include "base/buffer.h"

#include <dance/input.h>

enum {
	DNS_SETTINGS_DIGEST_SIZE = 32
};

struct dns_settings {
	bool disabled;
	unsigned timeout_ms, max_lookups;
	size_t cache_size;
	/* Strings. Files are read once, so that a context can be made again after chroot. */
	struct buffer forwarders; /* ADDRESS@PORT */
	struct buffer primaries;  /* a zone and its ADDRESS@PORT in turn */
	struct buffer anchors;    /* one record each */
	struct buffer zones;      /* path, origin and text in turn */
};

/* Zones and names have no trailing dot, and the root is "". */
bool dns_settings_has_anchor(const struct dns_settings *settings, const char *zone);
/* The nearest zone at or above `name` that has an anchor, as the end of `name`; or NULL. */
const char *dns_settings_anchor_above(const struct dns_settings *settings, const char *name);
/* The zones that have an anchor, one by one. False past the last. */
bool dns_settings_anchor_zone(const struct dns_settings *settings, size_t index,
			      char zone[DANCE_NAME_SIZE]);
bool dns_settings_has_primary_for(const struct dns_settings *settings, const char *name);
/* Appends whom lookups go to, for a message. */
void dns_settings_name_resolvers(const struct dns_settings *settings, struct buffer *text);

/* `copy` must be freed even after a failure, which is for want of memory. */
bool dns_settings_copy(struct dns_settings *copy, const struct dns_settings *settings);
/* Settings have the same digest only if they are the same. */
bool dns_settings_digest(const struct dns_settings *settings,
			 uint8_t digest[DNS_SETTINGS_DIGEST_SIZE]);
bool dns_settings_lack_memory(const struct dns_settings *settings);
void dns_settings_free(struct dns_settings *settings);

#endif
