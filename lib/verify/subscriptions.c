#include "verify/subscriptions.h"

#include "base/clock.h"

#include <stdlib.h>

enum {
	/* A lookup takes about half of this, so the rest is left for handshakes. */
	PACE_MICROSECONDS = 500,
	CROWD = 16
};

struct topic {
	struct table_entry entry;
	struct list members;
	size_t count;
};

struct membership {
	struct list link;
	struct topic *topic;
	struct subscriber *subscriber;
};

struct joining {
	struct subscriptions *all;
	struct subscriber *subscriber;
};

bool subscriptions_init(struct subscriptions *all)
{
	lock_init(&all->lock, RANK_LOOKUPS, NULL);
	return table_init(&all->topics);
}

void subscriptions_free(struct subscriptions *all)
{
	table_free(&all->topics);
	lock_destroy(&all->lock);
}

static struct topic *find(const struct subscriptions *all, const struct name_hash *hash)
{
	struct table_entry *const entry = table_find(&all->topics, hash);

	return entry == NULL ? NULL : CONTAINER(entry, struct topic, entry);
}

static void drop_memberships(struct subscriptions *all, struct subscriber *subscriber)
{
	while (subscriber->count > 0) {
		struct membership *const membership = &subscriber->memberships[--subscriber->count];

		list_remove(&membership->link);
		if (--membership->topic->count == 0) {
			table_remove(&all->topics, &membership->topic->entry);
			free(membership->topic);
		}
	}
	free(subscriber->memberships);
	subscriber->memberships = NULL;
}

static bool count_topic(void *count, const struct name_hash *hash)
{
	(void)hash;
	++*(size_t *)count;
	return true;
}

static bool join_topic(void *context, const struct name_hash *hash)
{
	const struct joining *const joining = context;
	struct subscriber *const subscriber = joining->subscriber;
	struct topic *topic = find(joining->all, hash);

	if (topic == NULL) {
		if ((topic = calloc(1, sizeof(*topic))) == NULL)
			return false;
		topic->entry.hash = *hash;
		list_init(&topic->members);
		table_add(&joining->all->topics, &topic->entry);
	}

	struct membership *const membership = &subscriber->memberships[subscriber->count++];

	*membership = (struct membership){.topic = topic, .subscriber = subscriber};
	list_init(&membership->link);
	list_append(&topic->members, &membership->link);
	topic->count++;
	return true;
}

bool subscriptions_join(struct subscriptions *all, struct subscriber *subscriber, const char *name,
			const struct answer *answer)
{
	size_t count = 0;
	struct membership *const memberships =
		topics_of_answer(name, answer, count_topic, &count) && count > 0
			? calloc(count, sizeof(*memberships))
			: NULL;

	if (memberships == NULL)
		return false;
	lock_take(&all->lock);
	drop_memberships(all, subscriber);
	subscriber->memberships = memberships;

	const bool joined =
		topics_of_answer(name, answer, join_topic, &(struct joining){all, subscriber});

	lock_drop(&all->lock);
	return joined;
}

void subscriptions_leave(struct subscriptions *all, struct subscriber *subscriber)
{
	lock_take(&all->lock);
	drop_memberships(all, subscriber);
	lock_drop(&all->lock);
	loop_withdraw(subscriber->loop, &subscriber->task);
}

static bool notify_topic(void *context, const struct name_hash *hash)
{
	struct subscriptions *const all = context;
	const struct topic *const topic = find(all, hash);
	const int64_t now = clock_steady_microseconds();

	if (topic == NULL)
		return true;

	int64_t *const next = topic->count < CROWD ? &all->next_lone : &all->next_of_crowd;

	if (*next < now)
		*next = now;
	LIST_EACH (link, &topic->members) {
		struct subscriber *const subscriber =
			CONTAINER(link, struct membership, link)->subscriber;

		if (loop_schedule_by(subscriber->loop, &subscriber->task, *next / 1000))
			*next += PACE_MICROSECONDS;
	}
	return true;
}

void subscriptions_notify(struct subscriptions *all, struct change change)
{
	lock_take(&all->lock);
	topics_of_change(change, notify_topic, all);
	lock_drop(&all->lock);
}
