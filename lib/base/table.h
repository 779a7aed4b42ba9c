/* A hash table of items that hold their own entry, found by DNS name. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * A salted SHA-256 of the name. Strangers choose the names, so they must not be able to choose the
 * buckets; and a long name costs no more memory than a short one.
 */
struct name_hash {
	uint64_t words[4];
};

struct table_entry {
	struct table_entry *next;
	struct name_hash hash;
};

struct table {
	struct table_entry **buckets;
	size_t mask, count;
};

bool name_hash_make(struct name_hash *hash, const char *name);
/* For records other than TLSA: it differs from name_hash_make's, and from any other type's. */
bool name_hash_make_typed(struct name_hash *hash, const char *name, uint16_t type);

bool table_init(struct table *table);
struct table_entry *table_find(const struct table *table, const struct name_hash *hash);
void table_add(struct table *table, struct table_entry *entry);
void table_remove(struct table *table, const struct table_entry *entry);
void table_free(struct table *table);

#endif
