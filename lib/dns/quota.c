#include "dns/quota.h"

#include "base/name.h"

#include <stdlib.h>

/* Deeper names are counted with their ancestor at this depth. */
enum {
	MAX_DEPTH = 8
};

static void init_domain(struct domain *domain, struct domain *parent)
{
	*domain = (struct domain){.parent = parent};
	list_init(&domain->sibling);
	list_init(&domain->children);
	list_init(&domain->waiting);
}

bool quota_init(struct quota *quota, size_t limit)
{
	quota->limit = limit;
	init_domain(&quota->root, NULL);
	return table_init(&quota->domains);
}

void quota_free(struct quota *quota)
{
	table_free(&quota->domains);
}

/* Unlists the domains that have nothing waiting, and frees those that have nothing at all. */
static void prune(struct quota *quota, struct domain *domain)
{
	for (struct domain *parent; (parent = domain->parent) != NULL; domain = parent) {
		if (list_is_empty(&domain->waiting) && list_is_empty(&domain->children))
			list_remove(&domain->sibling);
		if (domain->requests == 0) {
			table_remove(&quota->domains, &domain->entry);
			free(domain);
		}
	}
}

static struct domain *find_or_add(struct quota *quota, struct domain *parent, const char *name)
{
	struct name_hash hash;

	if (!name_hash_make(&hash, name))
		return NULL;

	struct table_entry *const entry = table_find(&quota->domains, &hash);

	if (entry != NULL)
		return CONTAINER(entry, struct domain, entry);

	struct domain *const domain = malloc(sizeof(*domain));

	if (domain != NULL) {
		init_domain(domain, parent);
		domain->entry.hash = hash;
		table_add(&quota->domains, &domain->entry);
	}
	return domain;
}

bool quota_enqueue(struct quota *quota, struct quota_request *request, const char *name)
{
	const char *ancestors[DANCE_NAME_SIZE / 2];
	struct domain *domain = &quota->root;
	size_t count = 0;

	while ((name = name_parent(name)) != NULL)
		ancestors[count++] = name;
	for (size_t depth = 1; depth <= count && depth <= MAX_DEPTH; depth++) {
		struct domain *const child = find_or_add(quota, domain, ancestors[count - depth]);

		if (child == NULL) {
			prune(quota, domain);
			return false;
		}
		domain = child;
	}
	*request = (struct quota_request){.domain = domain};
	list_init(&request->link);
	list_append(&domain->waiting, &request->link);
	for (; domain->parent != NULL; domain = domain->parent) {
		domain->requests++;
		if (list_is_empty(&domain->sibling))
			list_append(&domain->parent->children, &domain->sibling);
	}
	return true;
}

/* Only a domain with lookups in flight can be full, so no more than those are passed over. */
static struct quota_request *find_startable(const struct domain *domain, size_t room)
{
	if (domain->in_flight >= room)
		return NULL;
	if (!list_is_empty(&domain->waiting))
		return CONTAINER(domain->waiting.next, struct quota_request, link);
	LIST_EACH (link, &domain->children) {
		struct quota_request *const request = find_startable(
			CONTAINER(link, struct domain, sibling), room - domain->in_flight);

		if (request != NULL)
			return request;
	}
	return NULL;
}

struct quota_request *quota_next(struct quota *quota)
{
	struct quota_request *const request = find_startable(&quota->root, quota->limit);

	if (request == NULL)
		return NULL;
	request->in_flight = true;
	list_remove(&request->link);
	quota->root.in_flight++;
	for (struct domain *domain = request->domain; domain->parent != NULL;
	     domain = domain->parent) {
		domain->in_flight++;
		list_append(&domain->parent->children, &domain->sibling);
	}
	prune(quota, request->domain);
	return request;
}

bool quota_has_room(const struct quota *quota, const struct quota_request *request)
{
	size_t load = 0;

	for (const struct domain *domain = request->domain; domain != NULL; domain = domain->parent)
		load += domain->in_flight;
	return load < quota->limit;
}

void quota_release(struct quota *quota, struct quota_request *request)
{
	list_remove(&request->link);
	quota->root.in_flight -= request->in_flight;
	for (struct domain *domain = request->domain; domain->parent != NULL;
	     domain = domain->parent) {
		domain->in_flight -= request->in_flight;
		domain->requests--;
	}
	prune(quota, request->domain);
}
