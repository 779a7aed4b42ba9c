#include "dns/topics.h"

#include "base/cursor.h"
#include "dns/reply.h"

#include <dance/input.h>
#include <stdio.h>

enum kind {
	RECORDS_AT,
	ALL_BELOW,
	ANY_WITHIN
};

struct visitor {
	topic_fn *visit;
	void *context;
};

static bool visit_one(const struct visitor *visitor, enum kind kind, const char *name)
{
	struct name_hash topic;

	return name_hash_make_typed(&topic, name, (uint16_t)kind) &&
	       visitor->visit(visitor->context, &topic);
}

static bool visit_upwards(const struct visitor *visitor, enum kind kind, const char *name)
{
	while (name != NULL && visit_one(visitor, kind, name))
		name = reply_name_parent(name);
	return name == NULL;
}

/*
 * RFC 4592 section 3.3.1. `labels` are those of the wildcard's parent, and fewer than the name's.
 */
static bool visit_wildcard(const struct visitor *visitor, const char *name, unsigned labels)
{
	const char *next_closer = name;
	char wildcard[DANCE_NAME_SIZE + 2];
	unsigned count = 0;

	for (const char *above = name; (above = reply_name_parent(above)) != NULL;)
		count++;
	for (; count > labels + 1; count--)
		next_closer = reply_name_parent(next_closer);
	snprintf(wildcard, sizeof(wildcard), labels > 0 ? "*.%s" : "*%s",
		 reply_name_parent(next_closer));
	return visit_one(visitor, ANY_WITHIN, next_closer) &&
	       visit_one(visitor, RECORDS_AT, wildcard);
}

static bool visit_name(const struct visitor *visitor, const char *name, uint8_t wildcard_labels)
{
	return visit_one(visitor, RECORDS_AT, name) &&
	       visit_upwards(visitor, ALL_BELOW, reply_name_parent(name)) &&
	       (wildcard_labels == NOT_BY_WILDCARD ||
		visit_wildcard(visitor, name, wildcard_labels));
}

bool topics_of_answer(const char *name, const struct answer *answer, topic_fn *visit, void *context)
{
	const struct visitor visitor = {visit, context};
	dance_bytes route = answer_route(answer), target;
	uint8_t labels;

	if (route.size == 0)
		return visit_name(&visitor, name, NOT_BY_WILDCARD);
	for (bool first = true; cursor_byte(&route, &labels) &&
				cursor_take(&route, strlen((const char *)route.data) + 1, &target);
	     first = false)
		if (!visit_name(&visitor, first ? name : (const char *)target.data, labels))
			return false;
	return true;
}

bool topics_of_change(struct change change, topic_fn *visit, void *context)
{
	const struct visitor visitor = {visit, context};

	return visit_one(&visitor, RECORDS_AT, change.name) &&
	       (!change.below || visit_one(&visitor, ALL_BELOW, change.name)) &&
	       visit_upwards(&visitor, ANY_WITHIN, change.name);
}

bool topic_of_records(struct name_hash *topic, const char *name)
{
	return name_hash_make_typed(topic, name, RECORDS_AT);
}
