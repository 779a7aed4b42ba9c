/* Finds the watches that a change in DNS bears on, and schedules them at a steady pace. */
#ifndef VERIFY_SUBSCRIPTIONS_H
#define VERIFY_SUBSCRIPTIONS_H

#include "base/process.h"
#include "dns/topics.h"
#include "verify/loop.h"

struct subscriptions {
	struct lock lock;
	struct table topics;
	/*
	 * In microseconds. Those of a crowd have their own queue, so that no lone one waits for
	 * them.
	 */
	int64_t next_lone, next_of_crowd;
};

struct subscriber {
	dance_loop *loop;
	struct task task; /* runs in the loop after a change */
	struct membership *memberships;
	size_t count;
};

bool subscriptions_init(struct subscriptions *all);
void subscriptions_free(struct subscriptions *all);

/* Replaces its topics with those of the answer. False without memory. */
bool subscriptions_join(struct subscriptions *all, struct subscriber *subscriber, const char *name,
			const struct answer *answer);
/* After this its task will not run. */
void subscriptions_leave(struct subscriptions *all, struct subscriber *subscriber);
void subscriptions_notify(struct subscriptions *all, struct change change);

#endif
