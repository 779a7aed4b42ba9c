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
		if (domain->claims == 0) {
			table_remove(&quota->domains, &domain->entry);
			free(domain);
		}
	}
}

static struct domain *find_or_add(struct quota *quota, struct domain *parent, const char *name)
{
	struct key key;

	if (!key_make(&key, name))
		return NULL;

	struct entry *const entry = table_find(&quota->domains, &key);

	if (entry != NULL)
		return CONTAINER(entry, struct domain, entry);

	struct domain *const domain = malloc(sizeof(*domain));

	if (domain != NULL) {
		init_domain(domain, parent);
		domain->entry.key = key;
		table_add(&quota->domains, &domain->entry);
	}
	return domain;
}

bool quota_enqueue(struct quota *quota, struct claim *claim, const char *name)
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
	*claim = (struct claim){.domain = domain};
	list_init(&claim->link);
	list_append(&domain->waiting, &claim->link);
	for (; domain->parent != NULL; domain = domain->parent) {
		domain->claims++;
		if (list_is_empty(&domain->sibling))
			list_append(&domain->parent->children, &domain->sibling);
	}
	return true;
}

/* Only a domain with lookups in flight can be full, so no more than those are passed over. */
static struct claim *find_startable(const struct domain *domain, size_t room)
{
	if (domain->flying >= room)
		return NULL;
	if (!list_is_empty(&domain->waiting))
		return CONTAINER(domain->waiting.next, struct claim, link);
	LIST_EACH (link, &domain->children) {
		struct claim *const claim = find_startable(CONTAINER(link, struct domain, sibling),
							   room - domain->flying);

		if (claim != NULL)
			return claim;
	}
	return NULL;
}

struct claim *quota_next(struct quota *quota)
{
	struct claim *const claim = find_startable(&quota->root, quota->limit);

	if (claim == NULL)
		return NULL;
	claim->flying = true;
	list_remove(&claim->link);
	quota->root.flying++;
	for (struct domain *domain = claim->domain; domain->parent != NULL;
	     domain = domain->parent) {
		domain->flying++;
		list_append(&domain->parent->children, &domain->sibling);
	}
	prune(quota, claim->domain);
	return claim;
}

bool quota_has_room(const struct quota *quota, const struct claim *claim)
{
	size_t load = 0;

	for (const struct domain *domain = claim->domain; domain != NULL; domain = domain->parent)
		load += domain->flying;
	return load < quota->limit;
}

void quota_release(struct quota *quota, struct claim *claim)
{
	list_remove(&claim->link);
	quota->root.flying -= claim->flying;
	for (struct domain *domain = claim->domain; domain->parent != NULL;
	     domain = domain->parent) {
		domain->flying -= claim->flying;
		domain->claims--;
	}
	prune(quota, claim->domain);
}
