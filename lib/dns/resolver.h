/* Validated lookups through libunbound. One thread at a time may use a resolver. */
#ifndef DNS_RESOLVER_H
#define DNS_RESOLVER_H

#include "dns/answer.h"
#include "dns/reply.h"
#include "dns/unbound_setup.h"

struct resolver;

/*
 * Gets the answer to keep, or NULL without memory; and for a secure one, the reply that it was made
 * from. It may be called before resolver_ask returns.
 */
typedef void resolver_fn(void *context, struct answer *answer, const struct reply *reply);

/* `settings` and `events` are borrowed. */
struct resolver *resolver_new(const struct dns_settings *settings, struct events *events,
			      struct error_report *report);
/* `name` must last until the callback. */
void resolver_ask(struct resolver *resolver, const char *name, uint16_t type, resolver_fn *callback,
		  void *context);
/* Frees what is no longer needed. Not for use in a callback. */
void resolver_tidy(struct resolver *resolver);
/* Fails every pending query and closes every socket. The resolver can still be used. */
void resolver_reset(struct resolver *resolver);
void resolver_free(struct resolver *resolver);

#endif
