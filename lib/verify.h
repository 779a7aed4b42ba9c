/* The one way from what a client sent to a verdict. Each call starts by resetting the result. */
#ifndef VERIFY_H
#define VERIFY_H

#include "pending.h"
#include "result.h"

/* Blocks unless `notify` has a loop, in which case the result may be left DANCE_PENDING. */
void verify_by_lookup(dance_result *result, const struct client *client,
		      const struct notify *notify);
/* Takes over the hold on `answer`. */
void verify_by_answer(dance_result *result, const struct client *client, struct answer *answer);
/* Sends no query: uses the cache or else `fallback`, whose hold it takes over. */
void verify_by_memory(dance_result *result, const struct client *client, struct answer *fallback);

#endif
