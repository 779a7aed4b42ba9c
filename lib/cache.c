#include "cache.h"

#include "clock.h"

#include <stdlib.h>

enum {
	OVERHEAD = 32, /* the allocator's header and padding, and up to two buckets */
	SWEEP_STEPS = 2,
	MIN_REFRESH_GAP_MS = 1000
};

bool cache_init(struct cache *cache, size_t bytes)
{
	lock_init(&cache->lock, RANK_LEAF, NULL);
	cache->strangers = (struct shelf){.limit = bytes / 8};
	cache->known = (struct shelf){.limit = bytes - bytes / 8};
	list_init(&cache->strangers.answers);
	list_init(&cache->known.answers);
	return table_init(&cache->table);
}

static size_t cost(const struct answer *answer)
{
	return sizeof(*answer) + answer->size + OVERHEAD +
	       (answer->memo != NULL ? sizeof(struct memo) + OVERHEAD / 2 : 0);
}

static struct answer *oldest(const struct shelf *shelf)
{
	return list_is_empty(&shelf->answers) ? NULL
					      : CONTAINER(shelf->answers.next, struct answer, link);
}

static struct answer *find(const struct cache *cache, const struct key *key)
{
	struct entry *const entry = table_find(&cache->table, key);

	return entry == NULL ? NULL : CONTAINER(entry, struct answer, entry);
}

static void unshelve(struct cache *cache, struct answer *answer)
{
	(answer->known ? &cache->known : &cache->strangers)->bytes -= cost(answer);
	list_remove(&answer->link);
}

static void evict(struct cache *cache, struct answer *answer)
{
	unshelve(cache, answer);
	table_remove(&cache->table, &answer->entry);
	answer_release(answer);
}

static void shelve(struct cache *cache, struct answer *answer, bool known)
{
	answer->known = known && cache->known.bytes + cost(answer) <= cache->known.limit;

	struct shelf *const shelf = answer->known ? &cache->known : &cache->strangers;

	list_append(&shelf->answers, &answer->link);
	shelf->bytes += cost(answer);
	while (shelf->bytes > shelf->limit)
		evict(cache, oldest(shelf));
}

/* Each arrival pays to look at a few known names, so expired ones go faster than new ones come. */
static void sweep(struct cache *cache, int64_t now)
{
	struct answer *answer;

	for (int i = 0; i < SWEEP_STEPS && (answer = oldest(&cache->known)) != NULL; i++) {
		if (answer->expires <= now)
			evict(cache, answer);
		else
			list_append(&cache->known.answers, &answer->link);
	}
	for (int i = 0; i < SWEEP_STEPS && (answer = oldest(&cache->strangers)) != NULL &&
			answer->expires <= now;
	     i++)
		evict(cache, answer);
}

void cache_free(struct cache *cache)
{
	struct answer *answer;

	while ((answer = oldest(&cache->known)) != NULL ||
	       (answer = oldest(&cache->strangers)) != NULL)
		evict(cache, answer);
	table_free(&cache->table);
	lock_destroy(&cache->lock);
}

struct answer *cache_get(struct cache *cache, const struct key *key, struct memo *memo)
{
	const int64_t now = clock_steady();

	lock_take(&cache->lock);

	struct answer *answer = find(cache, key);

	answer = answer != NULL && now < answer->expires ? answer_hold(answer) : NULL;
	if (answer != NULL && answer->memo != NULL)
		*memo = *answer->memo;
	++*(answer != NULL ? &cache->hits : &cache->misses);
	lock_drop(&cache->lock);
	return answer;
}

uint64_t cache_count(struct cache *cache, dance_count count)
{
	lock_take(&cache->lock);

	const uint64_t counts[] = {[DANCE_COUNT_CACHE_HITS] = cache->hits,
				   [DANCE_COUNT_CACHE_MISSES] = cache->misses,
				   [DANCE_COUNT_CACHE_NAMES] = cache->table.count,
				   [DANCE_COUNT_CACHE_BYTES] =
					   cache->known.bytes + cache->strangers.bytes};

	lock_drop(&cache->lock);
	return (size_t)count < sizeof(counts) / sizeof(counts[0]) ? counts[count] : 0;
}

/* Three quarters of the way to expiry. A recursive resolver may have nothing newer, so repeat. */
static void schedule_refresh(struct answer *answer, int64_t now)
{
	const int64_t gap = (answer->expires - now) / 4 * 3;

	answer->refresh_at = now + (gap > MIN_REFRESH_GAP_MS ? gap : MIN_REFRESH_GAP_MS);
}

/* Failing to find out is no news: records that were secure stand until their TTL ends. */
static bool supersedes(const struct answer *answer, const struct answer *old, int64_t now)
{
	return old->expires <= now ||
	       (answer->reason != DANCE_DNS_FAILED && answer->reason != DANCE_DNS_BOGUS);
}

void cache_put(struct cache *cache, const struct key *key, struct answer *answer)
{
	const int64_t now = clock_steady();

	lock_take(&cache->lock);

	struct answer *const old = find(cache, key);

	if (old == NULL || supersedes(answer, old, now)) {
		const bool known =
			old != NULL && old->known && answer->reason == DANCE_AUTHENTICATED;

		if (old != NULL)
			evict(cache, old);
		sweep(cache, now);
		answer->entry.key = *key;
		schedule_refresh(answer, now);
		table_add(&cache->table, &answer_hold(answer)->entry);
		shelve(cache, answer, known);
	}
	lock_drop(&cache->lock);
}

/* Without memory there is no memo, and the path is validated again next time. */
static void keep_memo(struct answer *answer, const struct memo *memo)
{
	if (answer->memo == NULL)
		answer->memo = malloc(sizeof(*answer->memo));
	if (answer->memo != NULL)
		*answer->memo = *memo;
}

bool cache_vouch(struct cache *cache, struct answer *answer, const struct memo *new_memo)
{
	const int64_t now = clock_steady();

	lock_take(&cache->lock);

	const bool cached = !list_is_empty(&answer->link);
	const bool due = cached && now >= answer->refresh_at;

	if (due)
		schedule_refresh(answer, now);
	if (cached && (!answer->known || new_memo != NULL)) {
		unshelve(cache, answer);
		if (new_memo != NULL)
			keep_memo(answer, new_memo);
		shelve(cache, answer, true);
	}
	lock_drop(&cache->lock);
	return due;
}
