#include "verify/client.h"

#include <stdlib.h>
#include <string.h>

struct copy {
	struct client client;
	struct clientid id;
	dance_bytes chain[]; /* the bytes follow */
};

struct client *client_copy(const struct client *client)
{
	size_t size = sizeof(struct copy) + client->count * sizeof(dance_bytes);

	for (size_t i = 0; i < client->count; i++)
		size += client->chain[i].size;

	struct copy *const copy = malloc(size);

	if (copy == NULL)
		return NULL;
	copy->client =
		(struct client){.id = &copy->id, .chain = copy->chain, .count = client->count};
	copy->id = *client->id;

	uint8_t *bytes = (uint8_t *)(copy->chain + client->count);

	for (size_t i = 0; i < client->count; bytes += client->chain[i++].size) {
		copy->chain[i] = (dance_bytes){bytes, client->chain[i].size};
		if (client->chain[i].size > 0)
			memcpy(bytes, client->chain[i].data, client->chain[i].size);
	}
	return &copy->client;
}
