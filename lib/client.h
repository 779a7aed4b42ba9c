/* What a client presented. */
#ifndef CLIENT_H
#define CLIENT_H

#include "clientid.h"

struct client {
	const struct clientid *id;
	const dance_bytes *chain;
	size_t count;
};

/* One allocation, for free(). NULL without memory. */
struct client *client_copy(const struct client *client);

#endif
