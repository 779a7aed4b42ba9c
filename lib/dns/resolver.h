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

/* All three are borrowed. NULL without memory. */
struct resolver *resolver_new(const struct dns_settings *settings, struct destination to,
			      struct events *events);
/* Loads the settings now, and not at the first query. */
bool resolver_prepare(struct resolver *resolver, struct error_report *report);
/* `name` must last until the callback. */
void resolver_ask(struct resolver *resolver, const char *name, uint16_t type, resolver_fn *callback,
		  void *context);
/* Frees what is no longer needed. Not for use in a callback. */
void resolver_tidy(struct resolver *resolver);
/* Later queries fetch the zones' keys again. */
void resolver_forget_keys(struct resolver *resolver);
/* Fails every pending query and closes every socket. The resolver can still be used. */
void resolver_reset(struct resolver *resolver);
void resolver_free(struct resolver *resolver);

#endif
