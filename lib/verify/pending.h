/* Waits for a lookup, by blocking or through an event loop. */
#ifndef PENDING_H
#define PENDING_H

#include "dns/answer.h"

struct pending;

/* Whom to tell when a verdict that was pending has come. */
struct notify {
	dance_loop *loop;
	dance_ready_fn *ready;
	void *context;
};

/* Gets a held answer, or NULL without memory. */
typedef void pending_fn(dance_result *result, struct answer *answer);

struct answer *pending_wait(dance_verifier *verifier, const char *name, uint16_t type,
			    const struct key *key);
struct answer *pending_block(dance_result *result, const struct key *key);
/* Sets `result->pending`. `finish` runs in the loop, before the host is told.
 */
bool pending_start(dance_result *result, const struct key *key, const struct notify *notify,
		   pending_fn *finish);
void pending_cancel(struct pending *pending);

#endif
