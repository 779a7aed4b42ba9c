#include "dns/cache.h"

#include "base/clock.h"
#include "base/cursor.h"

#include <stdlib.h>
#include <string.h>

enum {
	OVERHEAD = 32, /* the allocator's header and padding, and up to two buckets */
	SWEEP_STEPS = 2,
	MIN_REFRESH_GAP_MS = 1000
};

bool cache_init(struct cache *cache, size_t bytes)
{
	lock_init(&cache->lock, RANK_LEAF, NULL);
	cache->strangers = (struct cache_section){.limit = bytes / 8};
	cache->known = (struct cache_section){.limit = bytes - bytes / 8};
	list_init(&cache->strangers.answers);
	list_init(&cache->known.answers);
	cache->last_seen = last_seen_new();
	return changes_init(&cache->changes) && table_init(&cache->table) &&
	       cache->last_seen != NULL;
}

static size_t cost(const struct answer *answer)
{
	return sizeof(*answer) + answer->size + answer->route_size + OVERHEAD +
	       (answer->attachment != NULL ? CACHE_ATTACHMENT_SIZE + sizeof(size_t) : 0);
}

static struct answer *oldest(const struct cache_section *section)
{
	return list_is_empty(&section->answers)
		       ? NULL
		       : CONTAINER(section->answers.next, struct answer, link);
}

static struct answer *find(const struct cache *cache, const struct name_hash *hash)
{
	struct table_entry *const entry = table_find(&cache->table, hash);

	return entry == NULL ? NULL : CONTAINER(entry, struct answer, entry);
}

static void leave_section(struct cache *cache, struct answer *answer)
{
	(answer->known ? &cache->known : &cache->strangers)->bytes -= cost(answer);
	list_remove(&answer->link);
}

static void evict(struct cache *cache, struct answer *answer)
{
	leave_section(cache, answer);
	table_remove(&cache->table, &answer->entry);
	answer_release(answer);
}

static void enter_section(struct cache *cache, struct answer *answer, bool known)
{
	answer->known = known && cache->known.bytes + cost(answer) <= cache->known.limit;

	struct cache_section *const section = answer->known ? &cache->known : &cache->strangers;

	list_append(&section->answers, &answer->link);
	section->bytes += cost(answer);
	while (section->bytes > section->limit)
		evict(cache, oldest(section));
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
	changes_free(&cache->changes);
	last_seen_free(cache->last_seen);
	lock_destroy(&cache->lock);
}

struct answer *cache_get(struct cache *cache, const struct name_hash *hash, void *attachment)
{
	const int64_t now = clock_steady();

	lock_take(&cache->lock);

	struct answer *answer = find(cache, hash);

	answer = answer != NULL && now < answer->expires ? answer_hold(answer) : NULL;
	if (answer != NULL && answer->attachment != NULL && attachment != NULL)
		memcpy(attachment, answer->attachment, CACHE_ATTACHMENT_SIZE);
	++*(answer != NULL ? &cache->hits : &cache->misses);
	lock_drop(&cache->lock);
	return answer;
}

void cache_get_attachment(struct cache *cache, const struct answer *answer, void *attachment)
{
	lock_take(&cache->lock);
	if (answer->attachment != NULL)
		memcpy(attachment, answer->attachment, CACHE_ATTACHMENT_SIZE);
	lock_drop(&cache->lock);
}

/* Failing to find out is no news: records that were secure stand until their TTL ends. */
static bool is_news(const struct answer *answer)
{
	return answer->reason != DANCE_DNS_FAILED && answer->reason != DANCE_DNS_BOGUS;
}

struct answer *cache_get_newer(struct cache *cache, const struct answer *older)
{
	lock_take(&cache->lock);

	struct answer *answer = find(cache, &older->entry.hash);

	answer = answer != NULL && answer->asked > older->asked && is_news(answer)
			 ? answer_hold(answer)
			 : NULL;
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

/* Without memory nothing is kept, and the work that it stands for is done again. */
static void attach(struct answer *answer, const void *attachment)
{
	if (answer->attachment == NULL)
		answer->attachment = malloc(CACHE_ATTACHMENT_SIZE);
	if (answer->attachment != NULL)
		memcpy(answer->attachment, attachment, CACHE_ATTACHMENT_SIZE);
}

void cache_put(struct cache *cache, const struct name_hash *hash, struct answer *answer)
{
	const int64_t now = clock_steady();

	answer->entry.hash = *hash;
	if (is_news(answer))
		last_seen_note(cache->last_seen, answer);
	lock_take(&cache->lock);

	struct answer *const old = find(cache, hash);

	if (old == NULL || old->expires <= now || is_news(answer)) {
		const bool known =
			old != NULL && old->known && answer->reason == DANCE_AUTHENTICATED;

		if (old != NULL && old->attachment != NULL &&
		    answer->reason == DANCE_AUTHENTICATED &&
		    bytes_equal(answer_records(old), answer_records(answer)))
			attach(answer, old->attachment);
		if (old != NULL)
			evict(cache, old);
		sweep(cache, now);
		schedule_refresh(answer, now);
		table_add(&cache->table, &answer_hold(answer)->entry);
		enter_section(cache, answer, known);
	}
	lock_drop(&cache->lock);
}

bool cache_note_pass(struct cache *cache, struct answer *answer, const void *new_attachment)
{
	const int64_t now = clock_steady();

	lock_take(&cache->lock);

	const bool cached = !list_is_empty(&answer->link);
	const bool due = cached && now >= answer->refresh_at;

	if (due)
		schedule_refresh(answer, now);
	if (cached && (!answer->known || new_attachment != NULL)) {
		leave_section(cache, answer);
		if (new_attachment != NULL)
			attach(answer, new_attachment);
		enter_section(cache, answer, true);
	}
	lock_drop(&cache->lock);
	return due;
}
