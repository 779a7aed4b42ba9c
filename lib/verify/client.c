#include "verify/client.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct copy {
	struct client client;
	atomic_uint references;
	dance_bytes chain[]; /* the bytes follow */
};

size_t client_chain_size(const struct client *client)
{
	size_t size = 0;

	for (size_t i = 0; i < client->count; i++)
		size += client->chain[i].size;
	return size;
}

static dance_bytes copy_to(uint8_t **space, dance_bytes bytes)
{
	const dance_bytes copied = {*space, bytes.size};

	if (bytes.size > 0)
		*space = mempcpy(*space, bytes.data, bytes.size);
	return copied;
}

struct client *client_copy(const struct client *client)
{
	struct copy *const copy = malloc(sizeof(*copy) + client->count * sizeof(dance_bytes) +
					 client->name.size + client_chain_size(client));

	if (copy == NULL)
		return NULL;

	uint8_t *space = (uint8_t *)(copy->chain + client->count);

	atomic_init(&copy->references, 1);
	copy->client = (struct client){.signalled = client->signalled,
				       .name = copy_to(&space, client->name),
				       .service = client->service,
				       .chain = copy->chain,
				       .count = client->count};
	for (size_t i = 0; i < client->count; i++)
		copy->chain[i] = copy_to(&space, client->chain[i]);
	return &copy->client;
}

struct client *client_hold(struct client *copy)
{
	((struct copy *)copy)->references++;
	return copy;
}

void client_release(struct client *copy)
{
	if (copy != NULL && --((struct copy *)copy)->references == 0)
		free(copy);
}
