#include "net/destination.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct destination {
	atomic_uint references; /* a lookup can't be cancelled, so it may outlive the owner */
	atomic_bool refreshing;
	bool has_name;
	pthread_mutex_t lock;
	struct address address;
};

struct destination *destination_new(const struct address *address)
{
	struct destination *const destination = malloc(sizeof(*destination));

	if (destination != NULL)
		*destination = (struct destination){.references = 1,
						    .has_name = address->host[0] != '\0' &&
								!address_host_is_numeric(address),
						    .lock = PTHREAD_MUTEX_INITIALIZER,
						    .address = *address};
	return destination;
}

void destination_free(struct destination *destination)
{
	if (destination != NULL && --destination->references == 0)
		free(destination);
}

void destination_address(struct destination *destination, struct address *address)
{
	pthread_mutex_lock(&destination->lock);
	*address = destination->address;
	pthread_mutex_unlock(&destination->lock);
}

static void *look_up(void *context)
{
	struct destination *const destination = context;
	struct address address;

	destination_address(destination, &address);
	address_look_up(&address);
	pthread_mutex_lock(&destination->lock);
	destination->address = address;
	pthread_mutex_unlock(&destination->lock);
	destination->refreshing = false;
	destination_free(destination);
	return NULL;
}

void destination_refresh(struct destination *destination)
{
	pthread_t thread;

	if (!destination->has_name || atomic_exchange(&destination->refreshing, true))
		return;
	destination->references++;
	if (pthread_create(&thread, NULL, look_up, destination) == 0) {
		pthread_detach(thread);
		return;
	}
	destination->references--;
	destination->refreshing = false;
}

bool destination_is_refreshing(const struct destination *destination)
{
	return destination->refreshing;
}
