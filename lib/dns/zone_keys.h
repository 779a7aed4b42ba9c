/*
 * Keeps a secure TLSA answer no longer than the signatures on the keys that validated it, up to the
 * trust anchor. libunbound does not say when those expire, so each zone's DNSKEY and DS records are
 * asked for here, about once in their TTL.
 */
#ifndef DNS_ZONE_KEYS_H
#define DNS_ZONE_KEYS_H

#include "dns/failover.h"

struct zone_keys;

/* Gets the answer to keep, or NULL without memory. */
typedef void zone_keys_fn(void *context, struct answer *answer);

/* Both are borrowed. NULL without memory. */
struct zone_keys *zone_keys_new(struct failover *failover, const struct dns_settings *settings);
/* As failover_ask. */
void zone_keys_ask(struct zone_keys *keys, const char *name, uint16_t type, zone_keys_fn *callback,
		   void *context);
void zone_keys_free(struct zone_keys *keys);

#endif
