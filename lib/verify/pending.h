/*
 * Waits for a lookup, by blocking or through an event loop. Answers are held, or NULL without
 * memory.
 */
#ifndef VERIFY_PENDING_H
#define VERIFY_PENDING_H

#include "dns/lookups.h"

struct pending;

/* Runs in the loop. The lookup is over by then, and is not to be cancelled. */
typedef void pending_fn(void *context, struct answer *answer);

struct answer *pending_wait(struct lookups *lookups, const char *name, uint16_t type,
			    const struct name_hash *hash);
/* Never calls back before it returns. NULL without memory. */
struct pending *pending_start(struct lookups *lookups, const char *name, uint16_t type,
			      const struct name_hash *hash, dance_loop *loop, pending_fn *done,
			      void *context);
void pending_cancel(struct pending *pending);

#endif
