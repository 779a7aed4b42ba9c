/*
 * Lookups for any thread. They run on one thread of their own, started at the first of them; those
 * who ask for the same name share one; and each who asks has a deadline.
 */
#ifndef DNS_LOOKUPS_H
#define DNS_LOOKUPS_H

#include "base/error_report.h"
#include "dns/cache.h"
#include "dns/settings.h"

#include <dance/input.h>

struct lookups;

struct waiter {
	/* Called once, from any thread, with the lookups locked. It must not block. */
	void (*wake)(struct waiter *waiter);
	struct answer *answer; /* held, once woken; NULL without memory */

	struct lookup *lookup;
	struct list by_lookup, by_deadline;
	int64_t deadline;
};

struct lookups *lookups_new(const struct dns_settings *settings, struct cache *cache,
			    struct error_report *report);
/* The timeout and the cap stay. Lookups in flight start again. After a failure nothing changes. */
bool lookups_reload(struct lookups *lookups, const struct dns_settings *settings,
		    struct error_report *report);
/* As when a delegation has changed. */
void lookups_forget_keys(struct lookups *lookups);
/* The zones that have a trust anchor, one by one. False past the last. */
bool lookups_anchor_zone(struct lookups *lookups, size_t index, char zone[DANCE_NAME_SIZE]);
/* For DANCE_COUNT_LOOKUPS and DANCE_COUNT_FAILED_LOOKUPS. */
uint64_t lookups_count(const struct lookups *lookups, dance_count count);
/* Fails every lookup, now and later. */
void lookups_stop(struct lookups *lookups);
void lookups_free(struct lookups *lookups);

/* `waiter->wake` may be called before this returns. A NULL waiter only refreshes the cache. */
void lookups_ask(struct lookups *lookups, const char *name, uint16_t type,
		 const struct name_hash *hash, struct waiter *waiter);
/* After this, `waiter->wake` is neither running nor will be called. */
void lookups_cancel(struct lookups *lookups, struct waiter *waiter);

#endif
