/*
 * Shares the lookups in flight between domains. A name's load is the sum of the lookups in flight
 * under each of its ancestors, the root included, and it may start while that is below the limit. A
 * domain counts its own lookups once more than its siblings do, so however many of them hang, and
 * however it varies the names below it, the siblings have room.
 */
#ifndef DNS_QUOTA_H
#define DNS_QUOTA_H

#include "base/list.h"
#include "base/table.h"

struct domain {
	struct table_entry entry;
	struct domain *parent;
	struct list sibling;  /* in the parent's `children` */
	struct list children; /* those with requests waiting at or below them */
	struct list waiting;
	size_t requests, in_flight; /* at or below this domain */
};

struct quota_request {
	struct domain *domain;
	struct list link;
	bool in_flight;
};

struct quota {
	size_t limit;
	struct domain root;
	struct table domains;
};

bool quota_init(struct quota *quota, size_t limit);
void quota_free(struct quota *quota);

bool quota_enqueue(struct quota *quota, struct quota_request *request, const char *name);
/* The next request that may start, taking domains in turn; NULL if none may. */
struct quota_request *quota_next(struct quota *quota);
bool quota_has_room(const struct quota *quota, const struct quota_request *request);
void quota_release(struct quota *quota, struct quota_request *request);

#endif
