/*
 * Asks the resolvers in order; libunbound by itself would pick one at random. The next hears a name
 * only if the one before has failed, or has been silent for its share of the deadline. A zone's
 * primary goes before them all.
 */
#ifndef DNS_FAILOVER_H
#define DNS_FAILOVER_H

#include "dns/resolver.h"

struct failover;

/* `settings` and `events` are borrowed. */
struct failover *failover_new(const struct dns_settings *settings, struct events *events,
			      struct error_report *report);
/* As resolver_ask, but it copies `name`. */
void failover_ask(struct failover *failover, const char *name, uint16_t type, resolver_fn *callback,
		  void *context);
/* Passes on the queries whose time is up, and tidies. Returns when to call it again. */
int64_t failover_tick(struct failover *failover);
/* Each is as its namesake in resolver.h. */
void failover_forget_keys(struct failover *failover);
void failover_reset(struct failover *failover);
void failover_free(struct failover *failover);

#endif
