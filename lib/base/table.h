/* A hash table of items that hold their own entry, found by DNS name. */
#ifndef TABLE_H
#define TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * A salted SHA-256 of the name. Strangers choose the names, so they must not be able to choose the
 * buckets; and a long name costs no more memory than a short one.
 */
struct key {
	uint64_t words[4];
};

struct entry {
	struct entry *next;
	struct key key;
};

struct table {
	struct entry **buckets;
	size_t mask, count;
};

bool key_make(struct key *key, const char *name);
/* For records other than TLSA: it differs from key_make's, and from any other type's. */
bool key_make_typed(struct key *key, const char *name, uint16_t type);

bool table_init(struct table *table);
struct entry *table_find(const struct table *table, const struct key *key);
void table_add(struct table *table, struct entry *entry);
void table_remove(struct table *table, const struct entry *entry);
void table_free(struct table *table);

#endif
