#include "base/table.h"

#include "base/process.h"

#include <dance/input.h>
#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>

enum {
	FIRST_SIZE = 64
};

bool name_hash_make(struct name_hash *hash, const char *name)
{
	const struct process_secrets *const secrets = process_secrets();
	uint8_t input[sizeof(secrets->salt) + DANCE_NAME_SIZE];
	const size_t length = strnlen(name, DANCE_NAME_SIZE);

	memcpy(input, secrets->salt, sizeof(secrets->salt));
	memcpy(input + sizeof(secrets->salt), name, length);
	return gnutls_hash_fast(GNUTLS_DIG_SHA256, input, sizeof(secrets->salt) + length,
				hash->words) == 0;
}

bool name_hash_make_typed(struct name_hash *hash, const char *name, uint16_t type)
{
	if (!name_hash_make(hash, name))
		return false;
	hash->words[0] ^= UINT64_C(1) << 16 | type;
	return true;
}

static bool init_with_size(struct table *table, size_t size)
{
	*table = (struct table){.buckets = calloc(size, sizeof(struct table_entry *)),
				.mask = size - 1};
	return table->buckets != NULL;
}

bool table_init(struct table *table)
{
	return init_with_size(table, FIRST_SIZE);
}

static struct table_entry **bucket(const struct table *table, const struct name_hash *hash)
{
	return &table->buckets[hash->words[0] & table->mask];
}

struct table_entry *table_find(const struct table *table, const struct name_hash *hash)
{
	struct table_entry *entry = *bucket(table, hash);

	while (entry != NULL && memcmp(&entry->hash, hash, sizeof(*hash)) != 0)
		entry = entry->next;
	return entry;
}

static void link_entry(struct table *table, struct table_entry *entry)
{
	struct table_entry **const head = bucket(table, &entry->hash);

	entry->next = *head;
	*head = entry;
	table->count++;
}

/* Without memory the table stays as it is, and is only slower. */
static void grow(struct table *table)
{
	struct table larger;

	if (!init_with_size(&larger, 2 * (table->mask + 1)))
		return;
	for (size_t i = 0; i <= table->mask; i++) {
		for (struct table_entry *entry = table->buckets[i], *next; entry != NULL;
		     entry = next) {
			next = entry->next;
			link_entry(&larger, entry);
		}
	}
	table_free(table);
	*table = larger;
}

void table_add(struct table *table, struct table_entry *entry)
{
	if (table->count > table->mask)
		grow(table);
	link_entry(table, entry);
}

void table_remove(struct table *table, const struct table_entry *entry)
{
	struct table_entry **link = bucket(table, &entry->hash);

	while (*link != entry)
		link = &(*link)->next;
	*link = entry->next;
	table->count--;
}

void table_free(struct table *table)
{
	free(table->buckets);
}
