/*
 * Answers by name, until their TTL ends. A name is a stranger until a client authenticates with it,
 * and known after that. Strangers share an eighth of the space and push out only each other; a
 * known name leaves only when it expires. So no flood of names can flush the fleet.
 */
#ifndef DNS_CACHE_H
#define DNS_CACHE_H

#include "base/process.h"
#include "dns/changes.h"
#include "dns/last_seen.h"

enum {
	/* Beside each name it can keep this many bytes, for as long as its records are the same. */
	CACHE_ATTACHMENT_SIZE = 56
};

struct cache_section {
	struct list answers;
	size_t bytes, limit;
};

struct cache {
	struct lock lock;
	struct table table;
	struct cache_section strangers, known;
	struct last_seen *last_seen;
	struct changes changes;
	uint64_t hits, misses;
};

bool cache_init(struct cache *cache, size_t bytes);
void cache_free(struct cache *cache);

/* Returns a held answer that has not expired, or NULL. Any attachment is copied out. */
struct answer *cache_get(struct cache *cache, const struct name_hash *hash, void *attachment);
/* Copies out the attachment of an answer that has just been put, if it took one over. */
void cache_get_attachment(struct cache *cache, const struct answer *answer, void *attachment);
/* Returns a held answer, expired or not, if DNS has said something since `older` was asked. */
struct answer *cache_get_newer(struct cache *cache, const struct answer *older);
uint64_t cache_count(struct cache *cache, dance_count count);
void cache_put(struct cache *cache, const struct name_hash *hash, struct answer *answer);
/* Notes that a client authenticated by `answer`. True if the name is due for a refresh. */
bool cache_note_pass(struct cache *cache, struct answer *answer, const void *new_attachment);

#endif
