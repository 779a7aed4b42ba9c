/*
 * Which changes in DNS bear on which answers. An answer rests on a few topics, a change touches a
 * few, and it bears on the answer if they share one. The topics are:
 *
 *     the records at a name      an answer rests on its name, its aliases and any wildcard used
 *     everything below a domain  it rests on each domain above those names
 *     anything at or below one   a wildcard answers only while nothing nearer to the name exists
 */
#ifndef DNS_TOPICS_H
#define DNS_TOPICS_H

#include "dns/answer.h"

/* Returns whether to go on. */
typedef bool topic_fn(void *context, const struct name_hash *topic);

/* A name or wildcard whose records may have changed, or a domain below which anything may have. */
struct change {
	const char *name; /* in lower case, with no trailing dot; the root is "" */
	bool below;
};

/* Each returns false if `visit` did, or if a name could not be hashed. */
bool topics_of_answer(const char *name, const struct answer *answer, topic_fn *visit,
		      void *context);
bool topics_of_change(struct change change, topic_fn *visit, void *context);
bool topic_of_records(struct name_hash *topic, const char *name);

#endif
