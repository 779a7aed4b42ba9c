#include "dns/changes.h"

#include "base/bounds.h"
#include "base/clock.h"

#include <stdlib.h>

enum {
	MOST_TOPICS = 1 << 20
};

struct touched {
	struct table_entry entry;
	struct list link;
	int64_t time;
	unsigned epoch;
};

struct comparison {
	const struct changes *changes;
	unsigned epoch;
};

bool changes_init(struct changes *changes)
{
	lock_init(&changes->lock, RANK_LEAF, NULL);
	list_init(&changes->by_age);
	return table_init(&changes->topics);
}

static struct touched *find(const struct changes *changes, const struct name_hash *topic)
{
	struct table_entry *const entry = table_find(&changes->topics, topic);

	return entry == NULL ? NULL : CONTAINER(entry, struct touched, entry);
}

static void forget_until(struct changes *changes, int64_t time)
{
	for (struct list *link = changes->by_age.next, *next; link != &changes->by_age;
	     link = next) {
		struct touched *const oldest = CONTAINER(link, struct touched, link);

		if (oldest->time > time && changes->topics.count <= MOST_TOPICS)
			return;
		next = link->next;
		if (oldest->epoch > changes->floor)
			changes->floor = oldest->epoch;
		list_remove(link);
		table_remove(&changes->topics, &oldest->entry);
		free(oldest);
	}
}

void changes_free(struct changes *changes)
{
	forget_until(changes, INT64_MAX);
	table_free(&changes->topics);
	lock_destroy(&changes->lock);
}

static bool touch(void *context, const struct name_hash *topic)
{
	struct changes *const changes = context;
	struct touched *touched = find(changes, topic);

	if (touched == NULL) {
		if ((touched = malloc(sizeof(*touched))) == NULL)
			return false;
		touched->entry.hash = *topic;
		list_init(&touched->link);
		table_add(&changes->topics, &touched->entry);
	}
	touched->time = changes->last_time;
	touched->epoch = changes->epoch;
	list_append(&changes->by_age, &touched->link);
	return true;
}

/* Without memory to say what changed, everything has. */
void changes_note(struct changes *changes, struct change change)
{
	lock_take(&changes->lock);
	changes->epoch++;
	changes->last_time = clock_steady();
	if (!topics_of_change(change, touch, changes))
		changes->floor = changes->epoch;
	forget_until(changes, changes->last_time - MAX_TTL * INT64_C(1000));
	lock_drop(&changes->lock);
}

void changes_note_new_trust(struct changes *changes)
{
	lock_take(&changes->lock);
	changes->trust_epoch = changes->floor = ++changes->epoch;
	changes->last_time = clock_steady();
	lock_drop(&changes->lock);
}

static bool is_untouched(void *context, const struct name_hash *topic)
{
	const struct comparison *const since = context;
	const struct touched *const touched = find(since->changes, topic);

	return touched == NULL || touched->epoch <= since->epoch;
}

/* A refusal is short-lived, and does not keep the aliases that led to it: any change ends it. */
bool changes_make_stale(struct changes *changes, const char *name, struct answer *answer)
{
	struct comparison since = {changes, answer->epoch};

	if (since.epoch == changes->epoch)
		return false;
	if (answer->reason != DANCE_AUTHENTICATED)
		return true;
	lock_take(&changes->lock);

	const bool fresh = since.epoch >= changes->floor &&
			   topics_of_answer(name, answer, is_untouched, &since);

	if (fresh)
		answer->epoch = changes->epoch;
	lock_drop(&changes->lock);
	return !fresh;
}

bool changes_distrust(const struct changes *changes, const struct answer *answer)
{
	return answer->epoch < changes->trust_epoch;
}

int64_t changes_time_of(struct changes *changes, const char *name)
{
	struct name_hash topic;

	if (!topic_of_records(&topic, name))
		return changes->last_time;
	lock_take(&changes->lock);

	const struct touched *const touched = find(changes, &topic);
	const int64_t time = touched != NULL ? touched->time : 0;

	lock_drop(&changes->lock);
	return time;
}
