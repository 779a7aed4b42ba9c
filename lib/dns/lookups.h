/*
 * Lookups for any thread. They run on one thread of their own, started at the first of them; those
 * who ask for the same name share one; and each who asks has a deadline.
 */
#ifndef DNS_LOOKUPS_H
#define DNS_LOOKUPS_H

#include "base/error_report.h"
#include "dns/cache.h"
#include "dns/settings.h"

struct lookups;

struct waiter {
	/* Called once, from any thread, with the lookups locked. It must not block. */
	void (*wake)(struct waiter *waiter);
	struct answer *answer; /* held, once woken; NULL without memory */

	struct lookup *lookup;
	struct list by_lookup, by_deadline;
	int64_t deadline;
};

/* Moves the settings, leaving them empty. */
struct lookups *lookups_new(struct dns_settings *settings, struct cache *cache,
			    struct error_report *report);
/* Fails every lookup, now and later. */
void lookups_stop(struct lookups *lookups);
void lookups_free(struct lookups *lookups);

/* `waiter->wake` may be called before this returns. A NULL waiter only refreshes the cache. */
void lookups_ask(struct lookups *lookups, const char *name, uint16_t type,
		 const struct name_hash *hash, struct waiter *waiter);
/* After this, `waiter->wake` is neither running nor will be called. */
void lookups_cancel(struct lookups *lookups, struct waiter *waiter);

#endif
